/** Warnings of classes whose instances will not cross as their author expects. */

import { warn } from '../base/reporter.ts';
import { canProxy, kindOf } from './access.ts';
import { methodsOf } from './classes/hidden-state.ts';
import { ownNameOf } from './classes/names.ts';
import { isPlatformPrototype } from './classes/platform-classes.ts';
import { prototypeOf, prototypesOf } from './classes/prototypes.ts';

/** The field names first seen under each class name, and the prototypes that were compared with them. */
const fieldsByName = new Map<string, string>();
const compared = new WeakSet<object>();
const warnedOfFields = new WeakSet<object>();
const checkedForName = new WeakSet<object>();

/** Warns if another class of the same name had other fields. Fields show only on an instance, hence the argument. */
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

/** Warns, once for each class, that an instance which is about to cross will lose methods for want of a name. */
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

/** Goes by the source, since each frame has built-in classes of its own. */
function isBuiltIn(prototype: object): boolean {
  const isNative =
    Object.hasOwn(prototype, 'constructor') && /\[native code]\s*}\s*$/.test(String(prototype.constructor));
  return isNative || isPlatformPrototype(prototype);
}

/** Warns, once for each class, of fields on an Array, Map, Set or Date, since only its contents cross. */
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
