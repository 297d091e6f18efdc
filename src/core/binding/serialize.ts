/** Copies of values for calls between contexts. Unlike structured clone, they take proxies and keep classes. */

import { isObject } from '../base/identity.ts';
import { ID_MARK, type Id, mapValues } from '../base/kinds.ts';
import { type Definition, encodePrimitive, type Wire } from '../graph/wire.ts';
import { isObservedClass } from '../observe/classes/v1-classes.ts';
import { setClass } from '../observe/late-classes.ts';
import { rawOf } from '../observe/registry.ts';
import { observe } from '../observe/views/factory.ts';
import { crossingClassName, walk } from '../observe/walk.ts';
import { materialize, type ObjectSource } from './materialize.ts';

export type Serialized = [values: Wire[], objects: Definition[]];

/** Copies `values` now. Throws, naming the place, if any part cannot cross. */
export function serialize(values: unknown[], placeOf: (index: number) => string): Serialized {
  const found = walk(values, { placeOf });
  const ids = new Map<object, Id>(found.map(({ raw }, index) => [raw, ID_MARK + index]));
  const encode = (value: unknown): Wire => (isObject(value) ? ids.get(rawOf(value)) : encodePrimitive(value));
  const objects = found.map(
    ({ raw, kind, contents }, index): Definition => [
      ID_MARK + index,
      kind,
      crossingClassName(raw),
      mapValues(kind, contents, encode),
      0,
    ],
  );
  return [values.map(encode), objects];
}

export function deserialize([values, objects]: Serialized): unknown[] {
  const source = sourceOfCopies((id) => objects[Number(id.slice(1))]);
  return values.map((wire) => materialize(wire, source));
}

/** Makes one new object for each id, which is bound to no node. */
export function sourceOfCopies(definitionOf: ObjectSource['definitionOf']): ObjectSource {
  const made = new Map<Id, object>();
  return {
    existing: (id) => made.get(id),
    definitionOf,
    created(raw, [id, kind, className]) {
      if (className) setClass(observe(raw, kind), className);
      const value = isObservedClass(raw) ? observe(raw, kind).view : raw;
      made.set(id, value);
      return value;
    },
  };
}
