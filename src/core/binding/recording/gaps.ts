/** Compares two lists, to find where they differ. */

import { difference } from '../../base/arrays.ts';
import { identityOf } from '../../observe/registry.ts';

const NEGATIVE_ZERO = Symbol('-0');

/** A stretch between two unmoved items. It had `gone`, from index `was` on, and has `items` from `start` on. */
export interface Gap<T> {
  was: number;
  start: number;
  gone: T[];
  items: T[];
}

/** A Map key that is the same for an object and its proxy, and that tells 0 from -0. */
export function tokenOf(value: unknown): unknown {
  return Object.is(value, -0) ? NEGATIVE_ZERO : identityOf(value);
}

/** Splits a gap around the items that it has both before and after. Items are equal if `tokenFor` gives the same. */
export function narrow<T>({ was, start, gone, items }: Gap<T>, tokenFor: (item: T) => unknown): Gap<T>[] {
  const [before, after] = [gone.map(tokenFor), items.map(tokenFor)];
  const changed = difference(before, after);
  if (!changed) return [];
  const head = changed.start;
  const kept = keptIndexes(before.slice(head, head + changed.count), changed.items);
  const gaps: Gap<T>[] = [];
  let [from, to] = [head, head];
  for (const pair of [...kept, [changed.count, changed.items.length]]) {
    const [fromEnd, toEnd] = [head + pair[0], head + pair[1]];
    if (fromEnd > from || toEnd > to) {
      gaps.push({ was: was + from, start: start + to, gone: gone.slice(from, fromEnd), items: items.slice(to, toEnd) });
    }
    [from, to] = [fromEnd + 1, toEnd + 1];
  }
  return gaps;
}

type Pair = [before: number, after: number];

/** The indexes of the items that count as having stayed. They are the most possible if no two items are equal. */
function keptIndexes(before: unknown[], after: unknown[]): Pair[] {
  if (!before.length || !after.length) return [];
  const places = new Map<unknown, number[]>();
  for (let index = before.length - 1; index >= 0; index--) {
    if (!places.get(before[index])?.push(index)) places.set(before[index], [index]);
  }
  const pairs: Pair[] = [];
  const inPlace: Pair[] = [];
  for (const [index, token] of after.entries()) {
    const place = places.get(token)?.pop();
    if (place !== undefined) pairs.push([place, index]);
    if (index < before.length && Object.is(before[index], token)) inPlace.push([index, index]);
  }
  const inOrder = longestAscending(pairs);
  // Among many equal values, as in a grid of numbers, pairing them in order makes an assignment look like many moves.
  return inPlace.length >= inOrder.length ? inPlace : inOrder;
}

/** The longest subsequence whose first members ascend, by patience sorting. */
function longestAscending(pairs: Pair[]): Pair[] {
  const tops: number[] = [];
  const previous: number[] = [];
  for (const [n, [value]] of pairs.entries()) {
    let [low, high] = [0, tops.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (pairs[tops[middle]][0] < value) low = middle + 1;
      else high = middle;
    }
    previous[n] = low ? tops[low - 1] : -1;
    tops[low] = n;
  }
  const longest: Pair[] = [];
  for (let n = tops.at(-1) ?? -1; n >= 0; n = previous[n]) longest.push(pairs[n]);
  return longest.reverse();
}
