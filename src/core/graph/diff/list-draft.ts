import { difference, type ItemChange, locate, patchedItem, replaceRange } from '../../base/arrays.ts';
import type { List } from '../nodes.ts';
import { type ListPosition, Op, type Operation } from '../operations.ts';
import type { Wire } from '../wire.ts';
import { type ListWindow, ListWindows } from './list-windows.ts';
import { NEW, type NetEdits, permuteElementIds, recogniseMoves, Splices } from './moves.ts';

/**
 * Collects the edits of one synchronous run to an array. Only their net effect is sent, because only that reveals a
 * swap, a shuffle or a pair of splices to be a move. Sent as separate edits, a move could lose or duplicate an item
 * when it is merged with another context's changes.
 *
 * The net effect is worked out on the windows laid end to end. Each includes the unedited item on either side, so an
 * edit has its real neighbours there, and the items between two windows go wherever those two neighbours go.
 */
export class ListDraft {
  length: number;
  readonly #list: List;
  readonly #windows = new ListWindows();
  readonly #splices = new Splices();
  #sorted = false;

  constructor(list: List) {
    this.#list = list;
    this.length = list.length;
  }

  at(index: number): Wire {
    return patchedItem(this.#list.values, this.#windows.all, index);
  }

  edit(change: ItemChange, start: number, count: number, values: Wire[]): void {
    const list = this.#list;
    const { all } = this.#windows;
    const inList = (index: number): number => {
      const [window, at] = locate(all, index);
      return window?.start ?? at;
    };
    const end = Math.min(inList(start + count) + 1, list.length);
    const { elementIds, items } = this.#windows.cover(list, start && inList(start - 1), end);
    const offset = start && locate(all, start - 1)[1] + 1;
    const old = <T>(array: T[]): T[] => array.slice(offset, offset + count);
    if (change === 'splice') {
      replaceRange(elementIds, offset, count, Array<number>(values.length).fill(NEW));
      this.#splices.note(old(items), values);
    } else if (change === 'reorder') {
      replaceRange(elementIds, offset, count, permuteElementIds(old(elementIds), old(items), values));
      this.#sorted = true;
    }
    replaceRange(items, offset, count, values);
    this.length += values.length - count;
  }

  /** Returns the operations for the net effect. `takeElementIds` reserves consecutive ids and returns the first. */
  finish(takeElementIds: (count: number) => number): Operation[] {
    const list = this.#list;
    const { id } = list;
    const { all } = this.#windows;
    const joined = <T>(partOf: (window: ListWindow) => T[]): T[] => ([] as T[]).concat(...all.map(partOf));
    const old = <T>(array: T[]): T[] => joined(({ start, count }) => array.slice(start, start + count));
    const elementIds = joined((window) => window.elementIds);
    const values = joined((window) => window.items);
    const oldElementIds = old(list.elementIds);
    let covered = 0;
    // For each item, how many of those before it are in no window.
    const skipped = joined(({ start, count, items }) => {
      covered += count;
      return items.map(() => start + count - covered);
    });

    const [vacated, touched] = this.#compare(oldElementIds, old(list.values), elementIds, values);
    const assigned = recogniseMoves([vacated, touched], this.#splices, elementIds, values);
    const removed = new Set(vacated.keys());
    const reused = touched.filter((i) => removed.delete(elementIds[i]));

    const operations: Operation[] = [];
    const pick = <T>(items: T[]): T[] => assigned.map((i) => items[i]);
    if (removed.size) operations.push([Op.Remove, id, [...removed]]);
    if (assigned.length) {
      operations.push([Op.Assign, id, pick(elementIds), pick(values), assigned[0] + skipped[assigned[0]]]);
    }
    if (this.#sorted || reused.length > assigned.length) {
      const oldOrder = oldElementIds.filter((elementId) => !removed.has(elementId));
      const order = elementIds.filter((elementId) => elementId !== NEW);
      const displaced = order.filter((elementId, index) => elementId !== oldOrder[index]);
      // If a single element has moved, it is at one end of those that are displaced, and the rest are in their order.
      const moved = [displaced.at(-1), displaced[0]].find((candidate) => {
        const isOther = (elementId: number): boolean => elementId !== candidate;
        return !this.#sorted && !difference(oldOrder.filter(isOther), order.filter(isOther));
      });
      if (moved !== undefined) {
        const at = order.indexOf(moved);
        operations.push([Op.Move, id, moved, order[at - 1], order[at + 1], at + skipped[elementIds.indexOf(moved)]]);
      } else if (all.some((window, n) => n && displaced.includes(window.elementIds[0]))) {
        // The items between two windows have shifted, so the operation has to name them too.
        this.#windows.cover(list, 0, list.length);
        return this.finish(takeElementIds);
      } else if (displaced.length) {
        // A sort names every item, so that of two concurrent sorts the later one decides the whole order.
        operations.push([Op.Reorder, id, this.#sorted ? order : displaced]);
      }
    }
    for (let start = elementIds.indexOf(NEW), end = start; start >= 0; start = elementIds.indexOf(NEW, end)) {
      for (end = start; elementIds[end] === NEW; ) end++;
      const position: ListPosition = [elementIds[start - 1], elementIds[end], start + skipped[start]];
      operations.push([Op.Insert, id, takeElementIds(end - start), values.slice(start, end), ...position]);
    }
    return operations;
  }

  /** Many edits can widen a window to the whole array, so the work for an unchanged item has to be small. */
  #compare(oldElementIds: number[], oldValues: Wire[], elementIds: number[], values: Wire[]): NetEdits {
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
    return [vacated, touched];
  }
}
