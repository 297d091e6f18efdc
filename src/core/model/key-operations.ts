import { ABSENT } from '../values/identity.ts';
import { decodePrimitive, encodePrimitive, type Id, type Wire } from '../values/wire.ts';
import type { Graph } from './graph.ts';
import { mergeDefault } from './merge-default.ts';
import { type Family, familyOf } from './operations.ts';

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
  markWritten(graph, key);
  graph.put(graph.app, key, value);
}

export function remove(graph: Graph, key: string): void {
  if (graph.isHeld(key)) return;
  markWritten(graph, key);
  graph.put(graph.app, key, ABSENT);
}

export function offerDefault(graph: Graph, key: string, value: Wire, family: Family): void {
  const existing = graph.app.get(key);
  if (existing !== ABSENT) {
    mergeDefault(graph, { table: graph.app, key }, family, value, existing);
    return;
  }
  graph.put(graph.app, key, value);
  if (!family || !graph.saved.has(key)) return;
  graph.put(graph.unwritten, key, family);
  graph.put(graph.unwrittenKeys, family, encodePrimitive(key));
}

/** Always follows a default for the key, so the key exists. */
export function persist(graph: Graph, key: string): void {
  if (graph.persisted.has(key)) return;
  graph.put(graph.persisted, key, true);
  const saved = graph.saved.get(key);
  if (saved === ABSENT) return;
  const family = graph.unwritten.get(key);
  if (family === ABSENT) {
    graph.outcomes?.replacingSaved(key, saved);
  } else {
    mergeDefault(graph, { table: graph.app, key }, family as Family, graph.app.get(key) as Wire, saved);
    set(graph, key, saved);
  }
  graph.put(graph.saved, key, ABSENT);
}

export function unpersist(graph: Graph, key: string): void {
  markWritten(graph, key);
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

/** A write anywhere inside a default makes it a written value. */
export function noteWrite(graph: Graph, id: Id): void {
  graph.outcomes?.wrote(id);
  const key = graph.unwrittenKeys.size ? graph.unwrittenKeys.get(familyOf(id)) : ABSENT;
  if (key !== ABSENT) markWritten(graph, decodePrimitive(key) as string);
}

function markWritten(graph: Graph, key: string): void {
  const family = graph.unwritten.size ? graph.unwritten.get(key) : ABSENT;
  if (family === ABSENT) return;
  graph.put(graph.unwritten, key, ABSENT);
  graph.put(graph.unwrittenKeys, family, ABSENT);
}
