import type { Id } from '../base/kinds.ts';
import { AddressedList } from './aliases.ts';
import { noteWrite } from './defaults.ts';
import type { Graph } from './graph.ts';
import { List } from './nodes.ts';
import type { ListPosition } from './operations.ts';
import type { Wire } from './wire.ts';

/** Up to this many scattered items are removed one by one; for more, one pass over their span is cheaper. */
const FEW = 16;

function open(graph: Graph, id: Id): AddressedList | undefined {
  const list = graph.nodeOf(id);
  if (!(list instanceof List)) return undefined;
  noteWrite(graph, list.id);
  return new AddressedList(graph, id, list);
}

export function insert(graph: Graph, id: Id, firstElementId: number, values: Wire[], position: ListPosition): void {
  const target = open(graph, id);
  const elementIds = values.map((_, offset) => firstElementId + offset);
  if (target) graph.splice(target.list, target.indexFor(position), 0, elementIds, values);
}

export function assign(graph: Graph, id: Id, elementIds: number[], values: Wire[], firstIndex: number): void {
  const target = open(graph, id);
  if (!target) return;
  const { list } = target;
  const indexes =
    elementIds.length === 1
      ? [list.indexOf(target.elementId(elementIds[0]), firstIndex)]
      : target.indexesOf(elementIds);
  for (const [n, index] of indexes.entries()) {
    if (index >= 0) graph.splice(list, index, 1, [list.elementIds[index]], [values[n]]);
    else if (target.isUnlike(elementIds[n])) graph.outcomes?.dropped(list.id);
  }
}

export function remove(graph: Graph, id: Id, elementIds: number[]): void {
  const target = open(graph, id);
  if (!target) return;
  const { list } = target;
  const indexes = target.indexesOf(elementIds).filter((index, n) => {
    if (index < 0 || !target.isUnlike(elementIds[n])) return index >= 0;
    graph.outcomes?.dropped(list.id);
    return false;
  });
  indexes.sort((a, b) => b - a);
  if (indexes.length <= FEW) {
    for (const index of indexes) graph.splice(list, index, 1, [], []);
    return;
  }
  const [start, end] = [indexes[indexes.length - 1], indexes[0] + 1];
  const gone = new Set(indexes);
  const survivors = <T>(items: T[]): T[] => items.slice(start, end).filter((_, offset) => !gone.has(start + offset));
  graph.splice(list, start, end - start, survivors(list.elementIds), survivors(list.values));
}

export function move(graph: Graph, id: Id, elementId: number, position: ListPosition): void {
  const target = open(graph, id);
  const from = target?.indexesOf([elementId])[0] ?? -1;
  if (!target || from < 0) return;
  const { list } = target;
  const [moved, value] = [list.elementIds[from], list.values[from]];
  graph.splice(list, from, 1, [], []);
  graph.splice(list, target.indexFor(position), 0, [moved], [value]);
}

export function reorder(graph: Graph, id: Id, elementIds: number[]): void {
  const target = open(graph, id);
  const sources = target?.indexesOf(elementIds).filter((index) => index >= 0);
  if (!target || !sources?.length) return;
  const { list } = target;
  const indexes = sources.toSorted((a, b) => a - b);
  const [start, end] = [indexes[0], indexes[indexes.length - 1] + 1];
  const [newElementIds, newValues] = [list.elementIds.slice(start, end), list.values.slice(start, end)];
  for (const [n, index] of indexes.entries()) {
    newElementIds[index - start] = list.elementIds[sources[n]];
    newValues[index - start] = list.values[sources[n]];
  }
  graph.splice(list, start, end - start, newElementIds, newValues);
}
