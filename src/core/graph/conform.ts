/** Makes one graph equal to another by changing only what differs, so that its listener hears of real changes only. */

import { difference } from '../base/arrays.ts';
import { ABSENT } from '../base/identity.ts';
import { applyOperations } from './apply.ts';
import { Graph } from './graph.ts';
import { exactDefinitionOf, List, type Node, type Table } from './nodes.ts';
import type { Operations } from './operations.ts';
import { isPackedAlike, reachableFrom } from './traverse.ts';
import { isSameWire, type Wire } from './wire.ts';

export function graphFrom(operations: Operations): Graph {
  const graph = new Graph();
  applyOperations(graph, operations);
  return graph;
}

export function conformGraph(graph: Graph, model: Graph): void {
  graph.restoreOrder();
  model.restoreOrder();
  // The graph resolves aliases in whatever is written to it. Without them, references are copied unchanged.
  for (const id of [...graph.aliases.keys()]) graph.removeAlias(id);
  conformSegments(graph, model);
  for (const node of model.nodes.unpacked.values()) conformNode(graph, node);
  for (const node of graph.nodes.unpacked.values()) if (!model.nodes.has(node.id)) graph.remove(node);
  for (const [id, alias] of model.aliases) graph.alias(id, alias);
  graph.pendingCollection.clear();
  for (const id of model.pendingCollection) graph.pendingCollection.add(id);
}

/**
 * Nobody has read a packed node, so a segment is replaced without telling the listener. If the graph has unpacked any of
 * a segment's nodes, the model unpacks it too, and they are compared one by one.
 */
function conformSegments(graph: Graph, { nodes: model }: Graph): void {
  const { nodes } = graph;
  for (const [prefix, segment] of nodes.packed) {
    if (model.packed.get(prefix)?.[2] !== segment[2]) nodes.setSegment(prefix, undefined);
  }
  for (const [prefix, segment] of model.packed) {
    if (graph.mayStayPacked(segment)) nodes.setSegment(prefix, segment);
    else if (!nodes.packed.has(prefix)) model.get(prefix + segment[1][0]);
  }
}

/** Makes the graph's node of the same id equal to `model`, a node of another graph. That id must not be an alias. */
export function conformNode(graph: Graph, model: Node): void {
  const node = graph.nodes.get(model.id);
  if (node === model) return;
  if (node?.kind !== model.kind) {
    if (node) graph.remove(node);
    graph.define(exactDefinitionOf(model));
    return;
  }
  graph.reclass(node.id, model.className);
  if (node instanceof List) conformList(graph, node, model as List);
  else conformTable(graph, node, model as Table);
}

function conformList(graph: Graph, list: List, { elementIds, values }: List): void {
  const isSame = (ours: number, theirs: number): boolean =>
    list.elementIds[ours] === elementIds[theirs] && Object.is(list.values[ours], values[theirs]);
  const changed = difference([...list.elementIds.keys()], [...elementIds.keys()], isSame);
  if (!changed) return;
  const { start, count, items } = changed;
  graph.splice(
    list,
    start,
    count,
    elementIds.slice(start, start + items.length),
    values.slice(start, start + items.length),
  );
}

function conformTable(graph: Graph, table: Table, model: Table): void {
  if (!difference(table.contents, model.contents)) return;
  // A table can only append. So keys that are out of order are removed here, and added again below.
  const wanted = [...model.entries.keys()];
  let inPlace = 0;
  for (const key of [...table.entries.keys()]) {
    if (inPlace < wanted.length && Object.is(key, wanted[inPlace])) inPlace++;
    else graph.put(table, key, ABSENT);
  }
  for (const [key, value] of model.entries) {
    if (!table.has(key) || !isSameWire(table.get(key) as Wire, value)) graph.put(table, key, value);
  }
}

/** Gives the graph the objects under `value` as `from` has them. */
export function copyObjects(graph: Graph, from: Graph, value: Wire): void {
  const ids = reachableFrom(from, [value]);
  for (const id of ids) graph.removeAlias(id);
  for (const id of ids) if (!isPackedAlike(graph, from, id)) conformNode(graph, from.nodes.get(id) as Node);
}
