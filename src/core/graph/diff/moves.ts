/** Works out, from an array's old and new items, which of them have only moved. */

import { isId, type Wire } from '../wire.ts';

/** The element id of an inserted item, which has no real one yet. */
export const NEW = -1;

const NEGATIVE_ZERO = Symbol('-0');

/** A multimap from a value to numbers, in the order in which they were added. */
class ByValue {
  readonly #lists = new Map<unknown, number[]>();

  get(value: Wire): number[] {
    // A Map treats -0 and 0 as one key.
    const key = Object.is(value, -0) ? NEGATIVE_ZERO : value;
    const list = this.#lists.get(key) ?? [];
    this.#lists.set(key, list);
    return list;
  }
}

/** The element ids for `values`, which are `oldValues` in another order. */
export function permuteElementIds(elementIds: number[], oldValues: Wire[], values: Wire[]): number[] {
  const pool = new ByValue();
  for (let i = elementIds.length - 1; i >= 0; i--) pool.get(oldValues[i]).push(elementIds[i]);
  return values.map((value) => pool.get(value).pop() ?? NEW);
}

/** The splices of one run, in order. */
export class Splices {
  /** The values that were inserted, wherever they are now. */
  readonly inserted: Wire[] = [];
  /**
   * The primitives that were inserted before any equal one had been removed. Each is a new item and not a move, even if
   * an equal one is removed later, as in a rolling window of readings.
   */
  readonly unmoved: Wire[] = [];
  readonly #removed = new ByValue();

  note(removed: Wire[], inserted: Wire[]): void {
    for (const value of removed) this.#removed.get(value).push(1);
    for (const value of inserted) {
      this.inserted.push(value);
      if (!isId(value) && !this.#removed.get(value).pop()) this.unmoved.push(value);
    }
  }
}

/** How an array's items differ from what they were. */
export type NetEdits = [
  /** The element ids that were removed or overwritten, with the values that they had. */
  vacated: Map<number, Wire>,
  /** The indexes that hold a new element id or an overwritten one. */
  touched: number[],
];

/**
 * Changes `elementIds` so that each value which has only moved gets its old element id back.
 *
 * @returns The indexes at which an element was really assigned another value.
 */
export function recogniseMoves(
  [vacated, touched]: NetEdits,
  splices: Splices,
  elementIds: number[],
  values: Wire[],
): number[] {
  const overwritten = touched.filter((i) => elementIds[i] !== NEW);
  const newcomers = touched.filter((i) => elementIds[i] === NEW);

  // A moved value comes from an element that no longer holds it, or from an insertion that was itself moved.
  const sources = new ByValue();
  for (const value of splices.inserted) sources.get(value).push(NEW);
  for (const i of newcomers) sources.get(values[i]).pop();
  for (const [elementId, value] of [...vacated].reverse()) sources.get(value).push(elementId);

  // A value with no source was assigned. Its element then stays put, which may leave another value with no source. So
  // in a grid of numbers, where values are often equal by chance, only a complete exchange counts as a move.
  const takers = new ByValue();
  for (const i of overwritten) takers.get(values[i]).push(i);
  const assigned = new Set<number>();
  const staying = new Set<number>();
  const withdrawn = new ByValue();
  const unchecked = overwritten.map((i) => values[i]);
  for (const value of unchecked) {
    if (takers.get(value).length <= sources.get(value).length - withdrawn.get(value).length) continue;
    const i = takers.get(value).pop() as number;
    assigned.add(i);
    staying.add(elementIds[i]);
    withdrawn.get(vacated.get(elementIds[i])).push(elementIds[i]);
    unchecked.push(vacated.get(elementIds[i]));
  }

  const takeSource = (value: Wire): number => {
    const candidates = sources.get(value);
    while (staying.has(candidates[candidates.length - 1])) candidates.pop();
    return candidates.pop() ?? NEW;
  };
  for (const i of overwritten) if (!assigned.has(i)) elementIds[i] = takeSource(values[i]);
  const unmoved = new ByValue();
  for (const value of splices.unmoved) unmoved.get(value).push(1);
  for (const i of newcomers) if (!unmoved.get(values[i]).pop()) elementIds[i] = takeSource(values[i]);
  return overwritten.filter((i) => assigned.has(i));
}
