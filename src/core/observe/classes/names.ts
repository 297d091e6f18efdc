import { BusinessError } from '../../base/errors.ts';
import { ID_MARK } from '../../base/kinds.ts';

/** Any class, even one with a private constructor. */
export type Class = { readonly prototype: object; readonly name: string };

/** Put before the class name of an object that `makeObserved` observes, so that it arrives observed. */
export const DEEP_MARK = ID_MARK;

// Classes belong to modules, not to contexts, and so does the record of their names.
const names = new WeakMap<object, string>();
const prototypes = new Map<string, object>();

/** Makes a class known by a name. Of two with one name, the later is the one that values arrive as. */
export function nameClass(type: Class, name: string): void {
  names.set(type.prototype, name);
  prototypes.set(name, type.prototype);
}

for (const type of [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError]) {
  nameClass(type, type.name);
}
nameClass(BusinessError, 'BusinessError');

/** The name under which that very class was registered, if it was. */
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
