/** Console warnings about classes whose instances will not arrive in other contexts as their author expects. */

import { warn } from '../base/reporter.ts';
import { canProxy, kindOf } from './access.ts';
import { methodsOf } from './classes/hidden-state.ts';
import { ownNameOf } from './classes/names.ts';
import { isPlatformPrototype } from './classes/platform-classes.ts';
import { prototypeOf, prototypesOf } from './classes/prototypes.ts';

/** The field names last seen under each class name, and the prototypes that have been compared with them. */
const fieldsByName = new Map<string, string>();
const compared = new WeakSet<object>();
const warnedOfFields = new WeakSet<object>();
const checkedForName = new WeakSet<object>();

/** Warns if another class of the same name had other fields. It takes an instance, since a class lists no fields. */
export function compareWithNamesakes(instance: object): void {
  const prototype = Object.getPrototypeOf(instance);
  const name = ownNameOf(prototype);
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

/** Warns, once for each class, that an instance will arrive without its methods because its class has no name. */
export function warnIfUnnamed(raw: object): void {
  const own = prototypeOf(raw);
  if (!own || checkedForName.has(own)) return;
  checkedForName.add(own);
  const chain = prototypesOf(raw);
  const kept = chain.findIndex((prototype) => ownNameOf(prototype) || isBuiltIn(prototype));
  const lost = kept < 0 ? chain : chain.slice(0, kept);
  const kind = kindOf(raw);
  if (!(canProxy(kind) || kind === 'error') || !lost.some((prototype) => methodsOf(prototype).length)) return;
  warn(
    `An instance of ${own.constructor?.name || 'a class'} will arrive in other contexts, and from the disk, without its ` +
      'methods, since its class has no name to go by. Give it one with registerClass, @Observed or @ObservedV2.',
  );
}

/** Looks at the constructor's source and not its identity, since each iframe has built-in classes of its own. */
function isBuiltIn(prototype: object): boolean {
  const isNative =
    Object.hasOwn(prototype, 'constructor') && /\[native code]\s*}\s*$/.test(String(prototype.constructor));
  return isNative || isPlatformPrototype(prototype);
}

/** Warns, once for each class, that fields added to an Array, Map, Set or Date are neither shared nor saved. */
export function warnOfExtraFields(collection: object): void {
  const prototype = prototypeOf(collection) as object;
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
