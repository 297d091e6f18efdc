/**
 * Keeps track of the defaults that nobody has written to. Such a default gives way to data that turns up later: on the
 * disk, or in a context that missed a change of hub.
 */

import { ABSENT } from '../base/identity.ts';
import type { Id } from '../base/kinds.ts';
import type { Graph, TableKey } from './graph.ts';
import { type IdScope, idScopeOf, KEPT } from './operations.ts';
import { decodePrimitive, encodePrimitive, isId, type Wire } from './wire.ts';

/** Call when a store's key has been given a default of that id scope. */
export function markUnwritten(graph: Graph, { table, key }: TableKey, idScope: IdScope): void {
  if (!idScope || (idScope === KEPT && !(table === graph.app && graph.saved.has(key)))) return;
  if (table === graph.app) {
    graph.put(graph.unwritten, key, idScope);
    if (idScope !== KEPT && isId(table.get(key))) graph.put(graph.unwrittenKeys, idScope, encodePrimitive(key));
  } else if (table === graph.objects || table === graph.records) {
    graph.put(graph.unwrittenObjects, idScope, true);
  }
}

/** Undefined unless the store's key holds a default that nobody has written to. */
export function unwrittenIdScope(graph: Graph, { table, key }: TableKey): IdScope | undefined {
  if (table === graph.app) {
    const idScope = graph.unwritten.get(key);
    return idScope === ABSENT || idScope === KEPT ? undefined : (idScope as IdScope);
  }
  const value = table.get(key);
  const idScope = isId(value) ? idScopeOf(graph.resolve(value)) : '';
  return graph.unwrittenObjects.has(idScope) ? idScope : undefined;
}

/** A write anywhere inside a default makes it a written value. */
export function noteWrite(graph: Graph, id: Id): void {
  graph.outcomes?.wrote(id);
  const idScope = graph.unwrittenKeys.size || graph.unwrittenObjects.size ? idScopeOf(id) : '';
  if (!idScope) return;
  const key = graph.unwrittenKeys.get(idScope);
  if (key === ABSENT) markObjectWritten(graph, id);
  else markKeyWritten(graph, decodePrimitive(key) as string);
}

export function markKeyWritten(graph: Graph, key: string): void {
  const idScope = graph.unwritten.size ? graph.unwritten.get(key) : ABSENT;
  if (idScope === ABSENT) return;
  graph.put(graph.unwritten, key, ABSENT);
  if (graph.unwrittenKeys.has(idScope)) graph.put(graph.unwrittenKeys, idScope, ABSENT);
}

/** For the V2 default, if any, that `value` is a part of. */
export function markObjectWritten(graph: Graph, value: Wire): void {
  const idScope = graph.unwrittenObjects.size && isId(value) ? idScopeOf(value) : '';
  if (idScope && graph.unwrittenObjects.has(idScope)) graph.put(graph.unwrittenObjects, idScope, ABSENT);
}
