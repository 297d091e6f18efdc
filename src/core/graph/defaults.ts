/**
 * Defaults never win. This file has all the rules for that, for every store:
 * - A default loses to a value that is there before it in the hub's order.
 * - Until somebody writes to it, it also loses to data that turns up later, from the disk or from a late context.
 *
 * The objects of a default that loses become aliases of the winner's, so the rest of the code only resolves ids.
 */

import { ABSENT } from '../base/identity.ts';
import { ID_MARK, type Id } from '../base/kinds.ts';
import { aliasToWinner } from './aliases.ts';
import type { Graph } from './graph.ts';
import { type IdScope, idScopeOf, RETAINED } from './id-scopes.ts';
import { Table } from './nodes.ts';
import { Store } from './store.ts';
import { isId, type Wire } from './wire.ts';

/** Applies `Op.Default`. */
export function setDefault(graph: Graph, id: Id, key: string, value: Wire, scope: IdScope, replaces: Wire[]): void {
  const table = graph.nodeOf(id);
  if (!(table instanceof Table)) return;
  const existing = table.get(key);
  if (existing !== ABSENT && !replaces.some((each) => Object.is(graph.resolve(each), graph.resolve(existing)))) {
    aliasToWinner(graph, { table, key }, scope, value, existing);
    return;
  }
  noteWrite(graph, table.id);
  graph.put(table, key, value);
  if (table instanceof Store) markUnwritten(graph, table, key, scope);
}

/** Applies `Op.Resubmit`. */
export function resubmitKey(graph: Graph, store: Store, key: string, value: Wire, scope: IdScope): void {
  const existing = store.get(key);
  if (existing !== ABSENT) {
    const isSameObject = isId(value) && graph.resolve(existing) === graph.resolve(value);
    if (isSameObject || !unwrittenScopeOf(store, key)) return;
  }
  replaceDefault(graph, store, key, value);
  markUnwritten(graph, store, key, scope);
}

/** Gives the key a value that has turned up late. Call only if the key is absent, or holds an unwritten default. */
export function replaceDefault(graph: Graph, store: Store, key: string, value: Wire): void {
  const scope = store.unwritten.get(key);
  if (scope !== ABSENT) aliasToWinner(graph, { table: store, key }, scope as IdScope, store.get(key) as Wire, value);
  markWritten(graph, store, key);
  graph.put(store, key, value);
}

/** Undefined unless the key holds a default that nobody has written to. */
export function unwrittenScopeOf(store: Store, key: string): IdScope | undefined {
  const scope = store.unwritten.get(key);
  return scope === ABSENT || scope === RETAINED ? undefined : (scope as IdScope);
}

/** Call when the key has been given a default, or a retained value. */
function markUnwritten(graph: Graph, store: Store, key: string, scope: IdScope): void {
  const { appStorage, persistentStorage, unwrittenScopes } = graph.stores;
  const hasSavedValue = store === appStorage && persistentStorage.has(key);
  if (!scope || (scope === RETAINED && !hasSavedValue)) return;
  graph.put(store.unwritten, key, scope);
  if (scope !== RETAINED && isId(store.get(key))) graph.put(unwrittenScopes, scope, `${store.id.slice(1)} ${key}`);
}

/** Call when the key is set or deleted. Its value then counts as data, which a late value must not replace. */
export function markWritten(graph: Graph, store: Store, key: string): void {
  const scope = store.unwritten.size ? store.unwritten.get(key) : ABSENT;
  if (scope === ABSENT) return;
  const { unwrittenScopes } = graph.stores;
  graph.put(store.unwritten, key, ABSENT);
  if (unwrittenScopes.has(scope)) graph.put(unwrittenScopes, scope, ABSENT);
}

/** Call when an object is written. A write anywhere inside a default makes the whole of it data. */
export function noteWrite(graph: Graph, id: Id): void {
  graph.outcomes?.wrote(id);
  const { unwrittenScopes } = graph.stores;
  const scope = unwrittenScopes.size ? idScopeOf(id) : '';
  const holder = scope ? unwrittenScopes.get(scope) : ABSENT;
  if (typeof holder !== 'string') return;
  const space = holder.indexOf(' ');
  const store = graph.nodes.get(ID_MARK + holder.slice(0, space));
  if (store instanceof Store) markWritten(graph, store, holder.slice(space + 1));
}

/** For a record that could not be read before. What stood in for it loses, even if it has been written to. */
export function replaceStandIn(graph: Graph, key: string, standIn: Wire, saved: Wire): void {
  if (isId(standIn)) aliasToWinner(graph, { table: graph.stores.appStorage, key }, idScopeOf(standIn), standIn, saved);
}

/** Makes what AppStorage holds for the key give way to the saved value when the key is persisted. */
export function yieldToSaved(graph: Graph, key: string): void {
  const { appStorage } = graph.stores;
  if (appStorage.has(key) && !appStorage.unwritten.has(key)) markUnwritten(graph, appStorage, key, RETAINED);
}
