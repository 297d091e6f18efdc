/** Works out what the app has done to a text, since it only ever gives the whole of it. */

import { difference } from '../../core/base/arrays.ts';
import type { Change, Range } from './edits.ts';

const WORDS = /\S+\s*|\s+/g;
/** Lines, words and then characters, so that a word is not matched with the same letters in its neighbours. */
const TOKENS = [/[^\n]*\n|[^\n]+/g, WORDS, /./gsu];
/** Bounds the work of one comparison. A larger stretch counts as replaced whole. */
const MAX_CELLS = 1_000_000;

/** Where a text repeats itself, several changes would do. One that stays within `likely` is preferred. */
export function diff(before: string, after: string, likely: Range = { from: 0, to: before.length }): Change {
  const [head, tail] = [before.slice(0, likely.from), before.slice(likely.to)];
  const isWithin = after.length >= head.length + tail.length && after.startsWith(head) && after.endsWith(tail);
  if (!isWithin) return compare(before, after, 0, 0);
  const inner = after.slice(head.length, after.length - tail.length);
  return compare(before.slice(likely.from, likely.to), inner, likely.from, 0);
}

function compare(before: string, after: string, offset: number, level: number): Change {
  if (before === after) return [];
  if (!before || !after || level === TOKENS.length) return replace(before, after, offset);
  const change = compareTokens(before, after, offset, level);
  if (TOKENS[level] !== WORDS) return change;
  // Words mislead where a formatter has regrouped the characters, as in a card number.
  const finer = compareTokens(before, after, offset, level + 1);
  const cost = (edits: Change): number =>
    weightOf(edits.map(({ from, to, text }) => before.slice(from - offset, to - offset) + text).join(''));
  return cost(finer) < cost(change) ? finer : change;
}

/** Letters and digits outweigh the separators that a formatter moves among them. */
function weightOf(text: string): number {
  return text.length + 2 * text.replace(/[^\p{L}\p{N}]+/gu, '').length;
}

function compareTokens(before: string, after: string, offset: number, level: number): Change {
  const [old, now] = [before, after].map((text): string[] => text.match(TOKENS[level]) ?? []);
  const { start = 0, count = 0, items = [] } = difference(old, now) ?? {};
  let from = offset + old.slice(0, start).join('').length;
  return gaps(old.slice(start, start + count), items).flatMap(({ removed, added, kept }) => {
    const change = compare(removed, added, from, level + 1);
    from += removed.length + kept.length;
    return change;
  });
}

/** Letter for letter if it can be, as after `toUpperCase`, so that a caret among them keeps its place. */
function replace(before: string, after: string, offset: number): Change {
  const [old, now] = [[...before], [...after]];
  if (old.length !== now.length || old.length ** 2 > MAX_CELLS) {
    return [{ from: offset, to: offset + before.length, text: after }];
  }
  let to = offset;
  return old.map(({ length }, index) => {
    to += length;
    return { from: to - length, to, text: now[index] };
  });
}

/** A stretch that differs, and the token that both texts have after it. */
interface Gap {
  removed: string;
  added: string;
  kept: string;
}

/** The gaps in the heaviest common subsequence. */
function gaps(old: string[], now: string[]): Gap[] {
  if (old.length * now.length > MAX_CELLS) return [{ removed: old.join(''), added: now.join(''), kept: '' }];
  /** The weight that `old` from the first index on has in common with `now` from the second. */
  const common = Array.from({ length: old.length + 1 }, () => new Uint32Array(now.length + 1));
  for (let i = old.length - 1; i >= 0; i--) {
    const weight = weightOf(old[i]);
    for (let j = now.length - 1; j >= 0; j--) {
      common[i][j] = old[i] === now[j] ? common[i + 1][j + 1] + weight : Math.max(common[i + 1][j], common[i][j + 1]);
    }
  }
  const found: Gap[] = [];
  let [i, j, removed, added] = [0, 0, '', ''];
  while (i < old.length && j < now.length) {
    if (old[i] === now[j]) {
      found.push({ removed, added, kept: old[i] });
      [i, j, removed, added] = [i + 1, j + 1, '', ''];
    } else if (common[i + 1][j] >= common[i][j + 1]) removed += old[i++];
    else added += now[j++];
  }
  return [...found, { removed: removed + old.slice(i).join(''), added: added + now.slice(j).join(''), kept: '' }];
}
