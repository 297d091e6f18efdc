import type { Id, Wire } from '../values/wire.ts';
import type { Forward, Graph } from './graph.ts';
import { List } from './nodes.ts';
import type { Place } from './operations.ts';
import { noteWrite } from './unwritten.ts';

/** Up to this many scattered items are removed one by one; for more, one pass over their span is cheaper. */
const FEW = 16;

/** An array as an operation's author knew it, which may be a default that has lost since. */
class Target {
  readonly list: List;
  readonly #forwards: Forward[] = [];

  constructor(graph: Graph, id: Id, list: List) {
    this.list = list;
    for (let next = graph.forwards.get(id); next; next = graph.forwards.get(next.to)) this.#forwards.push(next);
  }

  slot(authors: number): number {
    return this.#forwards.reduce((slot, forward) => forward.slots?.get(slot) ?? slot, authors);
  }

  /** Whether the author saw something other than what this slot leads to. */
  isUnlike(authors: number): boolean {
    let slot = authors;
    for (const { slots, unlike } of this.#forwards) {
      if (unlike?.has(slot)) return true;
      slot = slots?.get(slot) ?? slot;
    }
    return false;
  }

  indexesOf(slots: number[]): number[] {
    return this.list.indexesOf(slots.map((slot) => this.slot(slot)));
  }

  indexFor([previous, next, index]: Place): number {
    const { list } = this;
    if (next === undefined) return list.length;
    if (previous === undefined) return 0;
    const before = list.indexOf(this.slot(next), index);
    if (before >= 0) return before;
    const after = list.indexOf(this.slot(previous), index - 1);
    return after >= 0 ? after + 1 : Math.min(index, list.length);
  }
}

function open(graph: Graph, id: Id): Target | undefined {
  const list = graph.nodeOf(id);
  if (!(list instanceof List)) return undefined;
  noteWrite(graph, list.id);
  return new Target(graph, id, list);
}

export function insert(graph: Graph, id: Id, firstSlot: number, values: Wire[], place: Place): void {
  const target = open(graph, id);
  const slots = values.map((_, offset) => firstSlot + offset);
  if (target) graph.splice(target.list, target.indexFor(place), 0, slots, values);
}

export function assign(graph: Graph, id: Id, slots: number[], values: Wire[], firstIndex: number): void {
  const target = open(graph, id);
  if (!target) return;
  const { list } = target;
  const indexes = slots.length === 1 ? [list.indexOf(target.slot(slots[0]), firstIndex)] : target.indexesOf(slots);
  for (const [n, index] of indexes.entries()) {
    if (index >= 0) graph.splice(list, index, 1, [list.slots[index]], [values[n]]);
    else if (target.isUnlike(slots[n])) graph.outcomes?.dropped(list.id);
  }
}

export function remove(graph: Graph, id: Id, slots: number[]): void {
  const target = open(graph, id);
  if (!target) return;
  const { list } = target;
  const indexes = target.indexesOf(slots).filter((index, n) => {
    if (index < 0 || !target.isUnlike(slots[n])) return index >= 0;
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
  graph.splice(list, start, end - start, survivors(list.slots), survivors(list.values));
}

export function move(graph: Graph, id: Id, slot: number, place: Place): void {
  const target = open(graph, id);
  const from = target?.indexesOf([slot])[0] ?? -1;
  if (!target || from < 0) return;
  const { list } = target;
  const [moved, value] = [list.slots[from], list.values[from]];
  graph.splice(list, from, 1, [], []);
  graph.splice(list, target.indexFor(place), 0, [moved], [value]);
}

export function reorder(graph: Graph, id: Id, slots: number[]): void {
  const target = open(graph, id);
  const sources = target?.indexesOf(slots).filter((index) => index >= 0);
  if (!target || !sources?.length) return;
  const { list } = target;
  const places = sources.toSorted((a, b) => a - b);
  const [start, end] = [places[0], places[places.length - 1] + 1];
  const [newSlots, newValues] = [list.slots.slice(start, end), list.values.slice(start, end)];
  for (const [n, place] of places.entries()) {
    newSlots[place - start] = list.slots[sources[n]];
    newValues[place - start] = list.values[sources[n]];
  }
  graph.splice(list, start, end - start, newSlots, newValues);
}
