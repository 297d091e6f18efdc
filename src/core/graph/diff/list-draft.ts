import { difference, type ItemChange, replaceRange } from '../../base/arrays.ts';
import type { List } from '../nodes.ts';
import { type ListPosition, Op, type Operation } from '../operations.ts';
import type { Wire } from '../wire.ts';
import { ListWindow } from './list-window.ts';
import { NEW, type NetEdits, permuteElementIds, recogniseMoves, Splices } from './moves.ts';

/**
 * Collects the edits of one synchronous run to an array. Only their net effect is sent, because only that reveals a
 * swap, a shuffle or a pair of splices to be a move. Sent as separate edits, a move could lose or duplicate an item
 * when it is merged with another context's changes.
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
    return this.#window.head + this.#window.elementIds.length + this.#window.tail;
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
      replaceRange(window.elementIds, offset, count, Array<number>(values.length).fill(NEW));
      this.#splices.note(window.values.slice(offset, offset + count), values);
    } else if (change === 'reorder') {
      const old = <T>(items: T[]): T[] => items.slice(offset, offset + count);
      replaceRange(
        window.elementIds,
        offset,
        count,
        permuteElementIds(old(window.elementIds), old(window.values), values),
      );
      this.#sorted = true;
    }
    replaceRange(window.values, offset, count, values);
  }

  /** Returns the operations for the net effect. `takeElementIds` reserves consecutive ids and returns the first. */
  finish(takeElementIds: (count: number) => number): Operation[] {
    const { id } = this.#list;
    const { elementIds, values, head } = this.#window;
    const before = this.#window.counterpartIn(this.#list);
    const edits = this.#compareWith(before.elementIds, before.values);
    const assigned = recogniseMoves(edits, elementIds, values);
    const removed = new Set(edits.vacated.keys());
    const reused = edits.touched.filter((i) => removed.delete(elementIds[i]));

    const operations: Operation[] = [];
    const pick = <T>(items: T[]): T[] => assigned.map((i) => items[i]);
    if (removed.size) operations.push([Op.Remove, id, [...removed]]);
    if (assigned.length) operations.push([Op.Assign, id, pick(elementIds), pick(values), head + assigned[0]]);
    if (this.#sorted || reused.length > assigned.length) {
      const oldOrder = before.elementIds.filter((elementId) => !removed.has(elementId));
      const order = elementIds.filter((elementId) => elementId !== NEW);
      operations.push(...this.#reorderings(oldOrder, order));
    }
    return operations.concat(this.#insertions(takeElementIds));
  }

  /** A shift plus a push widens the window to the whole array, so the work for an unchanged item has to be small. */
  #compareWith(oldElementIds: number[], oldValues: Wire[]): NetEdits {
    const { elementIds, values } = this.#window;
    const oldIndexes = this.#sorted ? new Map(oldElementIds.map((elementId, index) => [elementId, index])) : undefined;
    const stayed = new Uint8Array(oldElementIds.length);
    const touched: number[] = [];
    for (let i = 0, was = 0; i < elementIds.length; i++) {
      // Unless they were sorted, the element ids that remain are in their old order.
      if (elementIds[i] !== NEW) was = oldIndexes?.get(elementIds[i]) ?? oldElementIds.indexOf(elementIds[i], was);
      if (elementIds[i] !== NEW && Object.is(oldValues[was], values[i])) stayed[was] = 1;
      else touched.push(i);
    }
    const vacated = new Map<number, Wire>();
    for (let was = stayed.indexOf(0); was >= 0; was = stayed.indexOf(0, was + 1)) {
      vacated.set(oldElementIds[was], oldValues[was]);
    }
    return { vacated, touched, splices: this.#splices };
  }

  #reorderings(oldOrder: number[], order: number[]): Operation[] {
    const changed = difference(oldOrder, order);
    if (!changed) return [];
    const { id } = this.#list;
    // A sort names every item, so that of two concurrent sorts the later one decides the whole order.
    if (this.#sorted) return [[Op.Reorder, id, order]];
    const { start, count } = changed;
    const last = start + count - 1;
    const shiftedBy = (step: number, from: number): boolean =>
      order.slice(from, from + count - 1).every((elementId, n) => elementId === oldOrder[from + n + step]);
    const moved = shiftedBy(1, start) ? last : shiftedBy(-1, start + 1) ? start : undefined;
    if (moved !== undefined) return [[Op.Move, id, order[moved], ...this.#positionOf(order, moved, moved + 1)]];
    return [[Op.Reorder, id, order.filter((elementId, index) => elementId !== oldOrder[index])]];
  }

  #insertions(takeElementIds: (count: number) => number): Operation[] {
    const { elementIds, values } = this.#window;
    const insertions: Operation[] = [];
    for (let start = elementIds.indexOf(NEW), end = start; start >= 0; start = elementIds.indexOf(NEW, end)) {
      for (end = start; elementIds[end] === NEW; ) end++;
      const position = this.#positionOf(elementIds, start, end);
      insertions.push([Op.Insert, this.#list.id, takeElementIds(end - start), values.slice(start, end), ...position]);
    }
    return insertions;
  }

  /** The position of the items from `start` to `end` of `elementIds`, which are the window's. */
  #positionOf(elementIds: number[], start: number, end: number): ListPosition {
    const { head, tail } = this.#window;
    const outside = this.#list.elementIds;
    return [
      elementIds[start - 1] ?? outside[head - 1],
      elementIds[end] ?? outside[outside.length - tail],
      head + start,
    ];
  }
}
