/** Finds the keys whose writes a context has lost in a change of hub, so that the error can name them. */

import type { Id } from '../base/kinds.ts';
import type { Graph } from '../graph/graph.ts';
import { List, type TableKey } from '../graph/nodes.ts';
import { Op, type Operation, type Operations, placeWritten, split } from '../graph/operations.ts';
import { pathOfEntry } from '../graph/paths.ts';
import { areIdentical, reachableFrom, standalone } from '../graph/traverse.ts';
import type { Wire } from '../graph/wire.ts';

/** Call once the graph holds the new hub's state. Returns the paths of the keys that may have lost writes. */
type FindLosses = () => string[];

/**
 * For writes that the new hub has missed and that cannot be sent again. Their keys are no longer known, so every key
 * whose data has changed is reported.
 */
export function watchAllKeys(graph: Graph): FindLosses {
  return watchEntries(graph, (value, entry) => {
    const data = standalone(graph, value);
    return () =>
      !entry.table.has(entry.key) || !areIdentical(data, standalone(graph, entry.table.get(entry.key) as Wire));
  });
}

/**
 * For writes that are sent again, but to a hub whose state does not descend from the one that they were made in. That
 * state may lack the object or array item that a write names, and the write then has no effect.
 */
export function watchWrites(graph: Graph, operations: Operations): FindLosses {
  const keysSet = new Set<Wire>();
  const byTarget = new Map<Id, Operation[]>();
  for (const write of split(operations)) {
    const target = missesItem(graph, write) ? undefined : targetOf(graph, write);
    if (write[0] === Op.Set && write[1] === graph.stores.appStorage.id) keysSet.add(write[2]);
    else if (target) byTarget.get(target)?.push(write) ?? byTarget.set(target, [write]);
  }
  if (!keysSet.size && !byTarget.size) return () => [];
  let stored: Set<Id>;
  const findLosses = watchEntries(graph, (value, { table, key }) => {
    const writes = [...reachableFrom(graph, [value])].flatMap((id) => byTarget.get(id) ?? []);
    if (!writes.length && !(table === graph.stores.appStorage && keysSet.has(key))) return undefined;
    return () => writes.some((write) => !stored.has(targetOf(graph, write) as Id) || missesItem(graph, write));
  });
  return () => {
    stored = reachableFrom(graph, graph.storedValues());
    return findLosses();
  };
}

/** `watch` returns a test for a loss at one key, or undefined to skip it. Losing its persistence also counts. */
function watchEntries(graph: Graph, watch: (value: Wire, entry: TableKey) => (() => boolean) | undefined): FindLosses {
  const watched = graph.dataStores.flatMap((table) =>
    [...(table.entries as Map<string, Wire>)].flatMap(([key, value]) => {
      const entry = { table, key };
      const isLost = watch(value, entry);
      return isLost ? { entry, isLost, wasPersisted: isPersisted(graph, entry) } : [];
    }),
  );
  return () =>
    watched
      .filter(({ entry, isLost, wasPersisted }) => isLost() || (wasPersisted && !isPersisted(graph, entry)))
      .map(({ entry }) => pathOfEntry(graph, entry));
}

function isPersisted(graph: Graph, { table, key }: TableKey): boolean {
  return table === graph.stores.persistenceV2 || (table === graph.stores.appStorage && graph.isPersisted(key));
}

/** The id of the app's object that an operation writes to, if any. */
function targetOf(graph: Graph, operation: Operation): Id | undefined {
  const node = graph.nodeOf(placeWritten(operation)?.id);
  return graph.isRoot(node) ? undefined : node?.id;
}

function missesItem(graph: Graph, operation: Operation): boolean {
  if (operation[0] !== Op.Assign) return false;
  const list = graph.nodes.get(operation[1]);
  return list instanceof List && list.indexesOf(operation[2]).includes(-1);
}

/** Returns a test for whether some operations affect persisted data. `graph` need not include the operations. */
export function touchesDisk(graph: Graph): (operations: Operations) => boolean {
  const values = [
    ...graph.stores.persistentStorage.opened.names().map((key) => graph.stores.appStorage.get(key) as Wire),
    ...graph.stores.persistenceV2.entries.values(),
  ];
  const persisted = reachableFrom(graph, values);
  return (operations) =>
    split(operations).some((operation) => {
      const [op, first, key] = operation;
      if (op === Op.Persist || op === Op.Erase) return true;
      if (op === Op.Set && first === graph.stores.appStorage.id) return graph.isPersisted(key as string);
      return first === graph.stores.persistenceV2.id || persisted.has(targetOf(graph, operation) as Id);
    });
}
