import { MAX_ITEMS, overLimit } from './limits.ts';

const SAFE_ARGUMENT_COUNT = 1000;

/** `splice` for any number of items, and without running the constructor or overrides of an Array subclass. */
export function replaceRange<T>(array: T[], start: number, count: number, items: readonly T[]): void {
  if (count === items.length) {
    for (let i = 0; i < count; i++) array[start + i] = items[i];
  } else if (array.constructor === Array && items.length <= SAFE_ARGUMENT_COUNT) {
    array.splice(start, count, ...items);
  } else {
    const [oldLength, shift] = [array.length, items.length - count];
    for (let i = 0; i < shift; i++) array[oldLength + i] = items[0];
    if (shift > 0) for (let i = oldLength - 1; i >= start + count; i--) array[i + shift] = array[i];
    else for (let i = start + count; i < oldLength; i++) array[i + shift] = array[i];
    array.length = oldLength + shift;
    replaceRange(array, start, items.length, items);
  }
}

/** `slice`, without running the constructor or overrides of an Array subclass. Holes become `undefined`. */
export function copyRange<T>(array: readonly T[], start: number, end: number): T[] {
  if (end - start > MAX_ITEMS) checkHoles(array, start, end);
  const copy: T[] = [];
  for (let i = start; i < end; i++) copy.push(array[i]);
  return copy;
}

/** Refuses a huge sparse array. Its holes take no memory, but a copy fills them in and could run out of it. */
function checkHoles(array: readonly unknown[], start: number, end: number): void {
  for (let i = start, holes = 0; i < end; i++) {
    if (!(i in array) && ++holes > MAX_ITEMS) {
      throw overLimit(
        `An array of length ${array.length} has more than ${MAX_ITEMS} holes`,
        'Use a Map for sparse data.',
      );
    }
  }
}

/** Replaces `count` items of an array, from `start` on, with `items`. */
export interface Difference<T> {
  start: number;
  count: number;
  items: T[];
}

/** The one range of `before` that has to be replaced to get `after`, or undefined if they are the same. */
export function difference<T>(
  before: readonly T[],
  after: readonly T[],
  same: (a: T, b: T) => boolean = Object.is,
): Difference<T> | undefined {
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  let tail = 0;
  while (head < shorter && same(before[head], after[head])) head++;
  if (head === before.length && head === after.length) return undefined;
  while (head + tail < shorter && same(before[before.length - 1 - tail], after[after.length - 1 - tail])) tail++;
  return { start: head, count: before.length - head - tail, items: after.slice(head, after.length - tail) };
}

/**
 * Finds an index of the array that `patches`, which are in order and do not overlap, would make of another one.
 *
 * @returns The patch that has the item and the index in its `items`, or no patch and the index in the unpatched array.
 */
export function locate<T>(patches: Difference<T>[], index: number): [patch: Difference<T> | undefined, index: number] {
  for (const patch of patches) {
    if (index < patch.start) break;
    if (index < patch.start + patch.items.length) return [patch, index - patch.start];
    index += patch.count - patch.items.length;
  }
  return [undefined, index];
}

/** The item that `array` would have at `index` with those patches. */
export function patchedItem<T>(array: readonly T[], patches: Difference<T>[], index: number): T {
  const [patch, at] = locate(patches, index);
  return (patch?.items ?? array)[at];
}

/** What a change to an array means, which decides how it merges with concurrent ones. */
export type ItemChange = 'splice' | 'assign' | 'reorder';
