/** Copies of values for calls between contexts. Unlike structured clone, they take proxies and keep classes. */

import { isObject } from '../base/identity.ts';
import { ID_MARK, type Id, mapValues } from '../base/kinds.ts';
import { type Definition, encodePrimitive, type Wire } from '../graph/wire.ts';
import { isObservedClass } from '../observe/classes/v1-classes.ts';
import { setClass } from '../observe/late-classes.ts';
import { rawOf } from '../observe/registry.ts';
import { observe } from '../observe/views/factory.ts';
import { crossingClassName, type WalkOptions, walk } from '../observe/walk.ts';
import { materialize, type ObjectSource } from './materialize.ts';

export type Serialized = [values: Wire[], objects: Definition[]];

export interface SerializeOptions extends Pick<WalkOptions, 'skips' | 'keepsField'> {
  /** The objects that `skips` has set aside, to be sent in another way. `deserialize` needs their counterparts. */
  aside?: Map<object, unknown>;
}

/** Copies `values` now. Throws, naming the place, if any part cannot cross. */
export function serialize(values: unknown[], placeOf: WalkOptions['placeOf'], options?: SerializeOptions): Serialized {
  const found = walk(values, { placeOf, ...options });
  const raws = [...found.map(({ raw }) => raw), ...(options?.aside?.keys() ?? [])];
  const ids = new Map<object, Id>(raws.map((raw, index) => [raw, ID_MARK + index]));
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

export function deserialize([values, objects]: Serialized, aside: object[] = []): unknown[] {
  const made = new Map(aside.map((value, index) => [ID_MARK + (objects.length + index), value]));
  const source = sourceOfCopies((id) => objects[Number(id.slice(1))], made);
  return values.map((wire) => materialize(wire, source));
}

/** Makes one new object for each id, which is bound to no node. */
export function sourceOfCopies(definitionOf: ObjectSource['definitionOf'], made = new Map<Id, object>()): ObjectSource {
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
