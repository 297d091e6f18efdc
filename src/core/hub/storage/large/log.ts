/** A large record's log says what became of its objects, and not which operations did that. So it never merges. */

import { ABSENT } from '../../../base/identity.ts';
import type { Id } from '../../../base/kinds.ts';
import type { Graph } from '../../../graph/graph.ts';
import { exactDefinitionOf, List, type Node, Table } from '../../../graph/nodes.ts';
import { type Definition, isId, sizeOf, type Wire } from '../../../graph/wire.ts';
import { isCount, isDefinition, isEntryOf, isListOf, isWire } from '../../../protocol/well-formed.ts';
import { isBareDefinition } from './contents.ts';
import type { Work } from './work.ts';

export type LogEntry =
  | [type: 'put', table: Id, key: Wire, value: Wire]
  | [type: 'delete', table: Id, key: Wire]
  | [type: 'splice', list: Id, start: number, count: number, elementIds: readonly number[], values: readonly Wire[]]
  /** Replaces any object that has the same id. */
  | [type: 'define', ...Definition];

export function isLogEntry(entry: unknown): entry is LogEntry {
  if (!Array.isArray(entry) || !isId(entry[1]) || entry.length > 6) return false;
  const [type, , first, second, elementIds, values] = entry;
  if (type === 'define') return isBareDefinition(entry.slice(1));
  if (type === 'put') return entry.length === 4 && isWire(first) && !Array.isArray(second);
  if (type === 'delete') return entry.length === 3 && isWire(first);
  const hasItems = isListOf(values, isWire) && isListOf(elementIds, isWire) && values.length === elementIds.length;
  return type === 'splice' && isCount(first) && isCount(second) && hasItems;
}

/**
 * Applies a log to the graph of its base, and returns whether a reference may have changed. Throws if an entry does not
 * fit its object.
 */
export function* replay(graph: Graph, log: LogEntry[]): Work<boolean> {
  let hasRelinked = false;
  for (const entry of log) {
    const bytes = graph.nodes.segmentOf(entry[1])?.[3].byteLength ?? 0;
    const node = graph.nodes.get(entry[1]);
    hasRelinked ||=
      entry[0] !== 'put' || !(node instanceof Table) || [entry[2], entry[3], node.get(entry[2])].some(isId);
    if (graph.isRoot(node) || !apply(graph, node, entry)) throw new Error('The log does not fit its base.');
    yield bytes + sizeOf(entry);
  }
  // Entries that are each well formed may still give an array one element id twice.
  for (const list of new Set(log.map(([type, id]) => type === 'splice' && graph.nodes.get(id)))) {
    if (list && !isDefinition(exactDefinitionOf(list))) throw new Error('An array is malformed.');
  }
  return hasRelinked;
}

function apply(graph: Graph, node: Node | undefined, entry: LogEntry): boolean {
  if (entry[0] === 'define') {
    if (node) graph.remove(node);
    graph.define(entry.slice(1) as Definition);
  } else if (!node) {
    // Compaction has dropped the object, since nothing referred to it.
  } else if (entry[0] === 'splice') {
    const [, , start, count, elementIds, values] = entry;
    if (!(node instanceof List) || start + count > node.length) return false;
    graph.splice(node, start, count, elementIds, values);
  } else {
    const fits =
      entry[0] === 'put' ? isEntryOf(node.kind, entry[2], entry[3]) : !['date', 'opaque'].includes(node.kind);
    if (!(node instanceof Table) || !fits) return false;
    graph.put(node, entry[2], entry[0] === 'put' ? entry[3] : ABSENT);
  }
  return true;
}
