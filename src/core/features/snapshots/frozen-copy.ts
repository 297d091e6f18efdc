/** Makes one object of a snapshot. That takes two steps, since objects in a cycle must all exist before any is filled. */

import { snapshotOf } from '../../base/bytes.ts';
import type { Kind } from '../../base/kinds.ts';
import { snapshotContents } from '../../base/snapshot-contents.ts';
import { blank, fill, staysLocal } from '../../observe/access.ts';
import { prototypeOf } from '../../observe/classes/prototypes.ts';
import { tracedClassOf } from '../../observe/classes/traced-classes.ts';
import type { Source } from './source.ts';

const guardsByKind = /* @__PURE__ */ new Map<Kind, PropertyDescriptorMap>();

export function startCopy({ raw, kind }: Source): object {
  return kind === 'opaque' ? snapshotOf(raw) : blank(kind, prototypeOf(raw));
}

/** `items` are laid out as `Source.read` gives them. */
export function finishCopy(copy: object, kind: Kind, items: unknown[]): void {
  snapshotContents.set(copy, items);
  // The language cannot freeze binary data.
  if (kind === 'opaque') return;
  const end = 1 + (items[0] as number);
  fill(copy, kind, items.slice(1, end));
  if (end < items.length) fill(copy, 'object', items.slice(end));
  // structuredClone refuses a function, but skips a field that is not enumerable.
  for (let index = kind === 'object' || kind === 'error' ? 1 : end; index < items.length; index += 2) {
    if (staysLocal('object', items[index + 1]))
      Object.defineProperty(copy, items[index] as string, { enumerable: false });
  }
  // Reading a @Trace field that the copy lacks would run the class's accessor, which starts to observe the copy.
  for (const name of tracedClassOf(copy).fields as Set<string>) {
    if (!Object.hasOwn(copy, name)) Object.defineProperty(copy, name, { value: undefined });
  }
  if (kind === 'map' || kind === 'set' || kind === 'date') Object.defineProperties(copy, guardsOf(kind));
  Object.freeze(copy);
}

/** Freezing does not stop the methods of a Map, Set or Date, so a copy has its own, which throw. */
function guardsOf(kind: 'map' | 'set' | 'date'): PropertyDescriptorMap {
  let guards = guardsByKind.get(kind);
  if (!guards) {
    const names = Object.getOwnPropertyNames({ map: Map, set: Set, date: Date }[kind].prototype);
    const mutators = names.filter((name) => /^(set|add|delete|clear|getOrInsert)/.test(name));
    guards = Object.fromEntries(mutators.map((name) => [name, { value: refuseChange }]));
    guardsByKind.set(kind, guards);
  }
  return guards;
}

function refuseChange(): never {
  throw new TypeError('A snapshot cannot be changed. Change the object that it was taken of, or make a copy.');
}
