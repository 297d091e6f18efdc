import { ABSENT } from '../base/identity.ts';
import type { Id } from '../base/kinds.ts';
import type { Graph } from './graph.ts';
import { mergeDefault } from './merge-default.ts';
import type { Table } from './nodes.ts';
import type { IdScope } from './operations.ts';
import { markKeyWritten, markUnwritten, unwrittenIdScope } from './unwritten.ts';
import { isId, type Wire } from './wire.ts';

const PROP_PREFIX = 'prop:';

/** The name on disk of a key of PersistentStorage. */
export function propName(key: string): string {
  return PROP_PREFIX + key;
}

/** Undefined for any other name. */
export function parsePropName(name: unknown): string | undefined {
  return typeof name === 'string' && name.startsWith(PROP_PREFIX) ? name.slice(PROP_PREFIX.length) : undefined;
}

export function set(graph: Graph, key: string, value: Wire): void {
  markKeyWritten(graph, key);
  graph.put(graph.app, key, value);
}

export function remove(graph: Graph, key: string): void {
  if (graph.isHeld(key)) return;
  markKeyWritten(graph, key);
  graph.put(graph.app, key, ABSENT);
}

export function setDefault(graph: Graph, key: string, value: Wire, idScope: IdScope): void {
  const existing = graph.app.get(key);
  if (existing !== ABSENT) {
    mergeDefault(graph, { table: graph.app, key }, idScope, value, existing);
    return;
  }
  graph.put(graph.app, key, value);
  markUnwritten(graph, { table: graph.app, key }, idScope);
}

export function restore(graph: Graph, store: Id, key: string, value: Wire, idScope: IdScope): void {
  const table = graph.nodes.get(store) as Table;
  const entry = { table, key };
  const existing = table.get(key);
  if (existing !== ABSENT) {
    const loser = unwrittenIdScope(graph, entry);
    if (!loser || (isId(value) && graph.resolve(existing) === graph.resolve(value))) return;
    mergeDefault(graph, entry, loser, existing, value);
  }
  if (table === graph.app) markKeyWritten(graph, key);
  graph.put(table, key, value);
  markUnwritten(graph, entry, idScope);
}

/** Always follows a default for the key, so the key exists. */
export function persist(graph: Graph, key: string): void {
  if (graph.persisted.has(key)) return;
  graph.put(graph.persisted, key, true);
  const saved = graph.saved.get(key);
  if (saved === ABSENT) return;
  const idScope = graph.unwritten.get(key);
  if (idScope === ABSENT) {
    graph.outcomes?.replacingSaved(key, saved);
  } else {
    mergeDefault(graph, { table: graph.app, key }, idScope as IdScope, graph.app.get(key) as Wire, saved);
    set(graph, key, saved);
  }
  graph.put(graph.saved, key, ABSENT);
}

export function unpersist(graph: Graph, key: string): void {
  markKeyWritten(graph, key);
  graph.put(graph.persisted, key, ABSENT);
  graph.put(graph.saved, key, ABSENT);
  graph.put(graph.damaged, propName(key), ABSENT);
}

export function subscribersOf(graph: Graph, key: string): string[] {
  const contexts = graph.subscribers.get(key);
  return typeof contexts === 'string' ? contexts.split(' ') : [];
}

export function keysHeldBy(graph: Graph, context: string): string[] {
  return graph.subscribers.names().filter((key) => subscribersOf(graph, key).includes(context));
}

export function setSubscribed(graph: Graph, key: string, context: string, subscribed: boolean): void {
  const contexts = subscribersOf(graph, key).filter((each) => each !== context);
  if (subscribed) contexts.push(context);
  graph.put(graph.subscribers, key, contexts.length ? contexts.join(' ') : ABSENT);
}
