import { BusinessError } from '../../base/errors.ts';
import { ID_MARK } from '../../base/kinds.ts';

/** Any class, even one with a private constructor. */
export type Class = { readonly prototype: object; readonly name: string };

/** Put before the class name of an object that `makeObserved` observes, so that it arrives observed. */
export const DEEP_MARK = ID_MARK;

// These are module-level because classes are: contexts that share a thread share their classes too.
const names = new WeakMap<object, string>();
const prototypes = new Map<string, object>();

/** Registers a class under a name. If two classes have one name, arriving objects get the later one. */
export function nameClass(type: Class, name: string): void {
  names.set(type.prototype, name);
  prototypes.set(name, type.prototype);
}

for (const type of [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError]) {
  nameClass(type, type.name);
}
nameClass(BusinessError, 'BusinessError');

/** The name of exactly this class, not of a superclass, if it has been registered. */
export function ownNameOf(prototype: object): string | undefined {
  return names.get(prototype);
}

/** The name under which a class was registered, or else its own. */
export function nameOf(type: Class): string {
  return names.get(type.prototype) ?? type.name;
}

export function withoutDeepMark(name: string): string {
  return name.startsWith(DEEP_MARK) ? name.slice(DEEP_MARK.length) : name;
}

export function prototypeNamed(name: string): object | undefined {
  return prototypes.get(withoutDeepMark(name));
}

/** The name of the nearest named class that `raw` is an instance of, or ''. */
export function classNameOf(raw: object): string {
  for (let prototype = Object.getPrototypeOf(raw); prototype; prototype = Object.getPrototypeOf(prototype)) {
    const name = names.get(prototype);
    if (name) return name;
  }
  return '';
}
