import type { List } from '../model/nodes.ts';
import { Op, type Operation, type Place } from '../model/operations.ts';
import type { ItemChange } from '../observed/sharing.ts';
import { difference, replaceRange } from '../values/arrays.ts';
import type { Wire } from '../values/wire.ts';
import { ListWindow } from './list-window.ts';
import { NEW, permuteSlots, recogniseMoves, Splices, type Upheaval } from './moves.ts';

/**
 * What one synchronous run does to an array. Only its net effect is sent, because only that shows a swap, a shuffle or
 * a splice-out-and-in for what it is: a move, which must not lose or double an item when it meets another's changes.
 */
export class ListDraft {
  readonly #list: List;
  readonly #window: ListWindow;
  readonly #splices = new Splices();
  #sorted = false;

  constructor(list: List, at: number) {
    this.#list = list;
    this.#window = new ListWindow(list, at);
  }

  get length(): number {
    return this.#window.head + this.#window.slots.length + this.#window.tail;
  }

  at(index: number): Wire {
    const { head, values } = this.#window;
    if (index >= head + values.length) return this.#list.values[index - this.length + this.#list.length];
    return index < head ? this.#list.values[index] : values[index - head];
  }

  edit(change: ItemChange, start: number, count: number, values: Wire[]): void {
    const window = this.#window;
    window.widen(this.#list, start, this.length - start - count);
    const offset = start - window.head;
    if (change === 'splice') {
      replaceRange(window.slots, offset, count, Array<number>(values.length).fill(NEW));
      this.#splices.note(window.values.slice(offset, offset + count), values);
    } else if (change === 'reorder') {
      const old = <T>(items: T[]): T[] => items.slice(offset, offset + count);
      replaceRange(window.slots, offset, count, permuteSlots(old(window.slots), old(window.values), values));
      this.#sorted = true;
    }
    replaceRange(window.values, offset, count, values);
  }

  /** `takeSlots` reserves that many consecutive slots and gives the first. */
  finish(takeSlots: (count: number) => number): Operation[] {
    const { id } = this.#list;
    const { slots, values, head } = this.#window;
    const before = this.#window.counterpartIn(this.#list);
    const upheaval = this.#compareWith(before.slots, before.values);
    const assigned = recogniseMoves(upheaval, slots, values);
    const removed = new Set(upheaval.vacated.keys());
    const reused = upheaval.touched.filter((i) => removed.delete(slots[i]));

    const operations: Operation[] = [];
    const pick = <T>(items: T[]): T[] => assigned.map((i) => items[i]);
    if (removed.size) operations.push([Op.Remove, id, [...removed]]);
    if (assigned.length) operations.push([Op.Assign, id, pick(slots), pick(values), head + assigned[0]]);
    if (this.#sorted || reused.length > assigned.length) {
      const oldOrder = before.slots.filter((slot) => !removed.has(slot));
      const order = slots.filter((slot) => slot !== NEW);
      operations.push(...this.#reorderings(oldOrder, order));
    }
    return operations.concat(this.#insertions(takeSlots));
  }

  /** A shift and a push open the window over the whole array, so this does little for each item that has stayed. */
  #compareWith(oldSlots: number[], oldValues: Wire[]): Upheaval {
    const { slots, values } = this.#window;
    const oldIndexes = this.#sorted ? new Map(oldSlots.map((slot, index) => [slot, index])) : undefined;
    const stayed = new Uint8Array(oldSlots.length);
    const touched: number[] = [];
    for (let i = 0, was = 0; i < slots.length; i++) {
      // Unless they were sorted, the slots that remain are in their old order.
      if (slots[i] !== NEW) was = oldIndexes?.get(slots[i]) ?? oldSlots.indexOf(slots[i], was);
      if (slots[i] !== NEW && Object.is(oldValues[was], values[i])) stayed[was] = 1;
      else touched.push(i);
    }
    const vacated = new Map<number, Wire>();
    for (let was = stayed.indexOf(0); was >= 0; was = stayed.indexOf(0, was + 1)) {
      vacated.set(oldSlots[was], oldValues[was]);
    }
    return { vacated, touched, splices: this.#splices };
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
