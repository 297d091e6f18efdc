import type { List } from '../model/nodes.ts';
import { Op, type Operation, type Place } from '../model/operations.ts';
import type { ItemChange } from '../observed/observable.ts';
import { difference, replaceRange } from '../values/arrays.ts';
import type { Wire } from '../values/wire.ts';
import { ListWindow } from './list-window.ts';

/** Marks an inserted item, which has no slot yet. */
const NEW = -1;

/**
 * What one synchronous run does to an array. Only its net effect is sent, because only that shows a swap, a shuffle or
 * a splice-out-and-in for what it is: a move, which must not lose or double an item when it meets another's changes.
 */
export class ListDraft {
  readonly #list: List;
  readonly #window: ListWindow;
  #sorted = false;

  constructor(list: List, at: number) {
    this.#list = list;
    this.#window = new ListWindow(list, at);
  }

  get length(): number {
    return this.#window.head + this.#window.slots.length + this.#window.tail;
  }

  edit(change: ItemChange, start: number, count: number, values: Wire[]): void {
    const window = this.#window;
    window.widen(this.#list, start, this.length - start - count);
    const offset = start - window.head;
    replaceRange(window.values, offset, count, values);
    if (change === 'splice') replaceRange(window.slots, offset, count, Array<number>(values.length).fill(NEW));
    this.#sorted ||= change === 'reorder';
  }

  /** `takeSlots` reserves that many consecutive slots and gives the first. */
  finish(takeSlots: (count: number) => number): Operation[] {
    const before = this.#window.counterpartIn(this.#list);
    const assignments = this.#recogniseMoves(new Map(before.slots.map((slot, index) => [slot, before.values[index]])));
    const order = this.#window.slots.filter((slot) => slot !== NEW);
    const kept = new Set(order);
    const removed = before.slots.filter((slot) => !kept.has(slot));
    const removals: Operation[] = removed.length ? [[Op.Remove, this.#list.id, removed]] : [];
    const oldOrder = before.slots.filter((slot) => kept.has(slot));
    return [...removals, ...assignments, ...this.#reorderings(oldOrder, order), ...this.#insertions(takeSlots)];
  }

  /** Gives each value that only changed its place its old slot back, and returns the assignments that remain. */
  #recogniseMoves(before: Map<number, Wire>): Operation[] {
    const { slots, values, head } = this.#window;
    const indexes = [...slots.keys()];
    const assigned = indexes.filter((i) => slots[i] !== NEW && !Object.is(before.get(slots[i]), values[i]));
    const overwritten = new Set(assigned.map((i) => slots[i]));
    const present = new Set(slots);
    let vacated = new SlotPool(before, (slot) => overwritten.has(slot) || !present.has(slot));
    const sources = assigned.map((i) => vacated.take(values[i]));
    // In a grid of numbers, equal values are chance. Assignments are moves only if every one of them is.
    const areMoves = !sources.includes(NEW);
    if (areMoves) for (const [n, i] of assigned.entries()) slots[i] = sources[n];
    else vacated = new SlotPool(before, (slot) => !present.has(slot));
    for (const i of indexes) if (slots[i] === NEW) slots[i] = vacated.take(values[i]);
    if (areMoves) return [];
    const pick = <T>(items: T[]): T[] => assigned.map((i) => items[i]);
    return [[Op.Assign, this.#list.id, pick(slots), pick(values), head + assigned[0]]];
  }

  #reorderings(oldOrder: number[], order: number[]): Operation[] {
    const changed = difference(oldOrder, order);
    if (!changed) return [];
    const { id } = this.#list;
    // Naming every item makes the later of two sorts win outright.
    if (this.#sorted) return [[Op.Reorder, id, order]];
    const { start, count } = changed;
    const last = start + count - 1;
    const shiftedBy = (step: number, from: number): boolean =>
      order.slice(from, from + count - 1).every((slot, n) => slot === oldOrder[from + n + step]);
    const moved = shiftedBy(1, start) ? last : shiftedBy(-1, start + 1) ? start : undefined;
    if (moved !== undefined) return [[Op.Move, id, order[moved], ...this.#place(order, moved, moved + 1)]];
    return [[Op.Reorder, id, order.filter((slot, index) => slot !== oldOrder[index])]];
  }

  #insertions(takeSlots: (count: number) => number): Operation[] {
    const { slots, values } = this.#window;
    const insertions: Operation[] = [];
    for (let start = slots.indexOf(NEW), end = start; start >= 0; start = slots.indexOf(NEW, end)) {
      for (end = start; slots[end] === NEW; ) end++;
      const place = this.#place(slots, start, end);
      insertions.push([Op.Insert, this.#list.id, takeSlots(end - start), values.slice(start, end), ...place]);
    }
    return insertions;
  }

  /** The place of `slots[start..end]`, where `slots` is what the window holds. */
  #place(slots: number[], start: number, end: number): Place {
    const { head, tail } = this.#window;
    const outside = this.#list.slots;
    return [slots[start - 1] ?? outside[head - 1], slots[end] ?? outside[outside.length - tail], head + start];
  }
}

/** Slots by the value that they held, each to be taken once, earliest first. */
class SlotPool {
  readonly #byValue = new Map<unknown, number[]>();

  constructor(values: Map<number, Wire>, includes: (slot: number) => boolean) {
    for (const [slot, value] of [...values].reverse()) {
      if (!includes(slot)) continue;
      const slots = this.#byValue.get(poolKey(value));
      if (slots) slots.push(slot);
      else this.#byValue.set(poolKey(value), [slot]);
    }
  }

  take(value: Wire): number {
    return this.#byValue.get(poolKey(value))?.pop() ?? NEW;
  }
}

const NEGATIVE_ZERO = Symbol('-0');

/** A Map takes -0 for 0. */
function poolKey(value: Wire): unknown {
  return Object.is(value, -0) ? NEGATIVE_ZERO : value;
}
