/**
 * Keeps track of the defaults that nobody has written to. Such a default gives way to data that turns up later: on the
 * disk, or in a context that missed a change of hub.
 */

import { ABSENT } from '../values/identity.ts';
import { decodePrimitive, encodePrimitive, type Id, isId, type Wire } from '../values/wire.ts';
import type { Entry, Graph } from './graph.ts';
import { type Family, familyOf, KEPT } from './operations.ts';

/** Call when a store's key has been given a default of that family. */
export function markUnwritten(graph: Graph, { table, key }: Entry, family: Family): void {
  if (!family || (family === KEPT && !(table === graph.app && graph.saved.has(key)))) return;
  if (table === graph.app) {
    graph.put(graph.unwritten, key, family);
    if (family !== KEPT && isId(table.get(key))) graph.put(graph.unwrittenKeys, family, encodePrimitive(key));
  } else if (table === graph.objects || table === graph.records) {
    graph.put(graph.unwrittenObjects, family, true);
  }
}

/** Undefined unless the store's key holds a default that nobody has written to. */
export function unwrittenFamily(graph: Graph, { table, key }: Entry): Family | undefined {
  if (table === graph.app) {
    const family = graph.unwritten.get(key);
    return family === ABSENT || family === KEPT ? undefined : (family as Family);
  }
  const value = table.get(key);
  const family = isId(value) ? familyOf(graph.resolve(value)) : '';
  return graph.unwrittenObjects.has(family) ? family : undefined;
}

/** A write anywhere inside a default makes it a written value. */
export function noteWrite(graph: Graph, id: Id): void {
  graph.outcomes?.wrote(id);
  const family = graph.unwrittenKeys.size || graph.unwrittenObjects.size ? familyOf(id) : '';
  if (!family) return;
  const key = graph.unwrittenKeys.get(family);
  if (key === ABSENT) markObjectWritten(graph, id);
  else markKeyWritten(graph, decodePrimitive(key) as string);
}

export function markKeyWritten(graph: Graph, key: string): void {
  const family = graph.unwritten.size ? graph.unwritten.get(key) : ABSENT;
  if (family === ABSENT) return;
  graph.put(graph.unwritten, key, ABSENT);
  if (graph.unwrittenKeys.has(family)) graph.put(graph.unwrittenKeys, family, ABSENT);
}

/** For the V2 default, if any, that `value` is a part of. */
export function markObjectWritten(graph: Graph, value: Wire): void {
  const family = graph.unwrittenObjects.size && isId(value) ? familyOf(value) : '';
  if (family && graph.unwrittenObjects.has(family)) graph.put(graph.unwrittenObjects, family, ABSENT);
}
