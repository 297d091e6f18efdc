import { BusinessError } from '../errors.ts';
import { warn } from '../reporter.ts';

/** Any class, even one with a private constructor. */
export type Class = { readonly prototype: object; readonly name: string };

/** Put before the class name of an object that `makeObserved` observes, so that it arrives observed. */
export const DEEP_MARK = '§';

// Classes belong to modules, not to contexts, and so does the record of their names.
const names = new WeakMap<object, string>();
const prototypes = new Map<string, object>();
/** The field names first seen under each class name, and the prototypes that were compared with them. */
const fieldsByName = new Map<string, string>();
const compared = new WeakSet<object>();
const warnedOfFields = new WeakSet<object>();

/** Makes a class known by a name. Of two with one name, the later is the one that values arrive as. */
export function nameClass(type: Class, name: string): void {
  names.set(type.prototype, name);
  prototypes.set(name, type.prototype);
}

for (const type of [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError])
  nameClass(type, type.name);
nameClass(BusinessError, 'BusinessError');

export function hasName(type: Class): boolean {
  return names.has(type.prototype);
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

/** Warns if another class of the same name had other fields. Fields show only on an instance, hence the argument. */
export function compareWithNamesakes(instance: object): void {
  const prototype = Object.getPrototypeOf(instance);
  const name = names.get(prototype);
  if (!name || compared.has(prototype) || Array.isArray(instance)) return;
  compared.add(prototype);
  const fields = Object.keys(instance).sort().join(', ');
  const earlier = fieldsByName.get(name) ?? fields;
  fieldsByName.set(name, fields);
  if (earlier !== fields) {
    warn(
      `Two classes named ${name} have different fields (${earlier}; ${fields}) but count as one. ` +
        'Give one another name with registerClass.',
    );
  }
}

/** Warns, once for each class, of fields on an Array, Map, Set or Date, since only its contents cross. */
export function warnOfExtraFields(collection: object): void {
  const prototype = Object.getPrototypeOf(collection);
  if (warnedOfFields.has(prototype)) return;
  const fields = Object.entries(collection).filter(
    ([name, value]) => !/^\d+$/.test(name) && typeof value !== 'function',
  );
  if (!fields.length) return;
  warnedOfFields.add(prototype);
  warn(
    `A ${collection.constructor.name} has fields of its own (${fields.map(([name]) => name).join(', ')}), which are ` +
      'neither shared nor saved. Put them, and the collection, in an object.',
  );
}
