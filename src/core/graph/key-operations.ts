/** Applies the operations on the entries of objects and on the keys of stores. */

import { ABSENT, type Absent } from '../base/identity.ts';
import type { Id } from '../base/kinds.ts';
import { markWritten, noteWrite, replaceDefault } from './defaults.ts';
import type { Graph } from './graph.ts';
import { Table } from './nodes.ts';
import { OPEN, Store } from './store.ts';
import type { Wire } from './wire.ts';

/** Applies `Op.Set`, or with ABSENT `Op.Delete`. */
export function putEntry(graph: Graph, id: Id, key: Wire, value: Wire | Absent): void {
  const table = graph.nodeOf(id);
  if (table instanceof Store) {
    putKey(graph, table, key as string, value);
  } else if (table instanceof Table) {
    noteWrite(graph, table.id);
    graph.put(table, key, value);
  }
}

export function putKey(graph: Graph, store: Store, key: string, value: Wire | Absent): void {
  if (value === ABSENT && store.policy.isInUse?.(graph, key)) return;
  markWritten(graph, store, key);
  graph.put(store, key, value);
}

/** Applies `Op.Persist`. An `Op.Default` for the key always comes first, so AppStorage has the key. */
export function persist(graph: Graph, key: string): void {
  const { appStorage, persistentStorage } = graph.stores;
  if (graph.isPersisted(key)) return;
  graph.put(persistentStorage.opened, key, OPEN);
  const saved = persistentStorage.get(key);
  if (saved === ABSENT) return;
  if (appStorage.unwritten.has(key)) replaceDefault(graph, appStorage, key, saved);
  else graph.outcomes?.replacingSaved(key, saved);
  graph.put(persistentStorage, key, ABSENT);
}

export function subscribersOf(graph: Graph, key: string): string[] {
  const contexts = graph.stores.appStorage.opened.get(key);
  return typeof contexts === 'string' ? contexts.split(' ') : [];
}

/** The keys of AppStorage that the context subscribes to. */
export function keysHeldBy(graph: Graph, context: string): string[] {
  return graph.stores.appStorage.opened.names().filter((key) => subscribersOf(graph, key).includes(context));
}

export function setSubscribed(graph: Graph, key: string, context: string, isSubscribed: boolean): void {
  const contexts = subscribersOf(graph, key).filter((each) => each !== context);
  if (isSubscribed) contexts.push(context);
  graph.put(graph.stores.appStorage.opened, key, contexts.length ? contexts.join(' ') : ABSENT);
}
