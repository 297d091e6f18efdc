import type { Id } from '../base/kinds.ts';
import { AddressedList } from './aliases.ts';
import { noteWrite } from './defaults.ts';
import type { Graph } from './graph.ts';
import { List } from './nodes.ts';
import type { ListPosition } from './operations.ts';
import type { Wire } from './wire.ts';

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
  for (const [n, index] of target.indexesOf(elementIds, firstIndex).entries()) {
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
  replaceAt(graph, list, indexes, []);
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
  if (target && sources) replaceAt(graph, target.list, sources, sources);
}

/** Puts the items at `sources`, in that order, into the `places`, from the lowest up. Places left over are removed. */
function replaceAt(graph: Graph, list: List, places: number[], sources: number[]): void {
  const indexes = places.toSorted((a, b) => a - b);
  const [elementIds, values] = [sources.map((i) => list.elementIds[i]), sources.map((i) => list.values[i])];
  for (let last = indexes.length - 1, first = last; first >= 0; first--) {
    // A splice may shift the whole list, so the more places there are, the further apart they may be and share one.
    if (first && indexes[first] - indexes[first - 1] <= indexes.length) continue;
    const [start, end] = [indexes[first], indexes[last] + 1];
    const replaced = <T>(items: T[], replacements: T[]): T[] => {
      const span: T[] = [];
      for (let index = start, n = first; index < end; index++) {
        if (index !== indexes[n]) span.push(items[index]);
        else if (n++ < replacements.length) span.push(replacements[n - 1]);
      }
      return span;
    };
    graph.splice(list, start, end - start, replaced(list.elementIds, elementIds), replaced(list.values, values));
    last = first - 1;
  }
}
