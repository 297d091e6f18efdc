/** The objects under one value, in the form that a large record stores. */

import type { Id } from '../../../base/kinds.ts';
import { Graph } from '../../../graph/graph.ts';
import { groupByPrefix, pack, type Segment } from '../../../graph/segments.ts';
import { definitionsOf, referenceReader } from '../../../graph/traverse.ts';
import { type Definition, isId, type Wire } from '../../../graph/wire.ts';
import { isDefinition } from '../../../protocol/well-formed.ts';
import type { Work } from './work.ts';

/** Both are lists. `isPacked` tells them apart by their lengths, which are four and five. */
export type Item = Segment | Definition;

export interface Contents {
  items: Item[];
  ids: Set<Id>;
}

/** What handling one object's id costs, in the bytes by which `Work` is measured. */
const BYTES_PER_ID = 100;

export function isPacked(item: Item): item is Segment {
  return item.length === 4;
}

/** Stricter than format 1, which ignores further elements and a table's element ids. Junk there could not be measured. */
export function isBareDefinition(item: unknown): item is Definition {
  return isDefinition(item) && item.length === 5 && (item[1] === 'array' || item[4] === 0);
}

/** Reuses the graph's segments where it can. */
export function* contentsUnder(graph: Graph, value: Wire): Work<Contents> {
  const ids = new Set<Id>();
  const reach = (wire: Wire): unknown => isId(wire) && ids.add(wire);
  const forEachReference = referenceReader(graph);
  let visits = 0;
  reach(value);
  for (const id of ids) {
    forEachReference(id, reach);
    if (++visits % 1000 === 0) yield 1000 * BYTES_PER_ID;
  }

  // The disk has no aliases, so a segment that may refer to one has to be packed anew.
  const aliases = [...graph.aliases.keys()].filter((id) => ids.delete(id));
  const items: Item[] = [];
  for (const [prefix, group] of groupByPrefix(ids, (id) => id)) {
    const segment = aliases.length ? undefined : graph.nodes.packed.get(prefix);
    const others = segment ? group.filter((id) => !segment[1].includes(id[prefix.length])) : group;
    const isReused = segment !== undefined && group.length - others.length === segment[1].length;
    const definitions = definitionsOf(graph, isReused ? others : group);
    const packed = pack(definitions.filter(([, kind]) => kind !== 'opaque'));
    if (isReused) items.push(segment);
    if (packed) items.push(packed);
    for (const definition of definitions) if (!packed || definition[1] === 'opaque') items.push(definition);
    yield BYTES_PER_ID * group.length + (packed?.[3].byteLength ?? 0);
  }
  return { items, ids };
}

export function* graphOf(items: Item[]): Work<Graph> {
  const graph = new Graph();
  for (const item of items) {
    if (isPacked(item)) graph.addSegment(item);
    else graph.define(item);
    yield BYTES_PER_ID * (isPacked(item) ? item[1].length : 1);
  }
  return graph;
}
