/** Names places in the shared state, for messages. */

import type { Id } from '../base/kinds.ts';
import { keyPath, pathStep } from '../base/paths.ts';
import type { Graph } from './graph.ts';
import { List, type Node, type Table, type TableKey } from './nodes.ts';
import { parseRecordName, RECORD_VALUE } from './record-names.ts';
import { Store } from './store.ts';
import { decodePrimitive, isId, type Wire } from './wire.ts';

export function pathOfEntry(graph: Graph, { table, key }: TableKey): string {
  if (table === graph.stores.persistenceV2) return keyPath('PersistenceV2', parseRecordName(key)?.key ?? key);
  if (graph.isRoot(table)) return keyPath((table instanceof Store && table.policy.api) || 'AppStorage', key);
  return pathTo(graph, table.id) + pathStep(table.kind, key);
}

/** The shortest path from a store's key to the node. This searches the whole graph. */
export function pathTo(graph: Graph, target: Id): string {
  const paths = new Map<Node, string>();
  const reach = (wire: Wire, path: () => string): void => {
    const node = graph.nodeOf(wire);
    if (node && !paths.has(node)) paths.set(node, path());
  };
  for (const table of graph.dataStores) {
    for (const [key, wire] of table.entries as Map<string, Wire>) {
      const value =
        table === graph.stores.persistenceV2 ? (graph.nodeOf(wire) as Table).entries.get(RECORD_VALUE) : wire;
      reach(value, () => pathOfEntry(graph, { table, key }));
    }
  }
  for (const [node, path] of paths) {
    if (node.id === target) return path;
    const entries = node instanceof List ? node.values.entries() : node.entries;
    for (const [key, value] of entries) {
      const name = (): unknown => (node.kind !== 'map' ? key : isId(key) ? node : decodePrimitive(key));
      reach(value, () => path + pathStep(node.kind, name()));
      reach(key, () => path + pathStep(node.kind, node));
    }
  }
  return '<an object that has left its store>';
}
