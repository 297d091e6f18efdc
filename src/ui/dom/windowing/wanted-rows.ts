/** Works out which rows of a loop are in view, and which should be built. */

import { FIRST_ROWS, type RowRange, type RowRequest } from '../../row-protocol.ts';
import type { Loop } from '../shared/items.ts';
import type { Estimate } from './estimate.ts';
import type { Line, Span } from './lines.ts';
import type { RowMap } from './row-map.ts';

/** As on a device, the default cache is a screenful of lines, but no more than this. */
const MAX_DEFAULT_CACHE = 16;

/** Rows with no size yet, such as images, would all be in view. So a request asks for at most so many times more. */
const MAX_GROWTH = 4;

/** A loop as it was laid out at one moment. */
export interface Layout {
  loop: Loop;
  lines: Line[];
  map: RowMap;
  estimate: Estimate;
}

export type WantedRows = Pick<RowRequest, 'build' | 'show'>;

/** The rows in view, and `cached` lines on either side. With `keepsAll`, every row is built. */
export function rowsForView(layout: Layout, view: Span, cached: number | undefined, keepsAll: boolean): WantedRows {
  const { loop, map, estimate } = layout;
  const [first, last] = rowsIn(layout, view);
  const size = view[1] - view[0];
  // A list may have many loops, one in each group. Those that are more than a screen away keep no rows.
  const isNear = map.end > view[0] - size && map.start < view[1] + size;
  const lines = Math.max(cached ?? Math.min(Math.ceil((last - first) / estimate.lanes), MAX_DEFAULT_CACHE), 1);
  const cache = isNear ? lines * estimate.lanes : 0;
  // While the whole loop is in view, rows that the app adds are built at once, without another request.
  const spare = isNear && map.end <= view[1] + 1 && map.start >= view[0] ? FIRST_ROWS : 0;
  const limit = first + MAX_GROWTH * Math.max(loop.end - loop.start, FIRST_ROWS);
  const from = cache ? startOfLine(layout, Math.max(first - cache, 0)) : first;
  // Only a row that has been measured is known to be in view.
  const isBuilt = first < loop.end && last > loop.start;
  return {
    build: keepsAll ? [0, loop.total + spare] : [from, Math.min(last, limit) + cache + spare],
    show: isBuilt ? [Math.max(first, loop.start), Math.min(last, loop.end)] : [first, first],
  };
}

/** A screenful on either side of a row that the list is about to jump to. None of them is in view yet. */
export function rowsAround(estimate: Estimate, index: number, viewSize: number): WantedRows {
  const { pitch, lanes } = estimate;
  const reach = Math.min(Math.ceil(viewSize / pitch / lanes), MAX_DEFAULT_CACHE) * lanes;
  const line = estimate.lineOf(index);
  return { build: [estimate.lineOf(Math.max(line - reach, 0)), line + lanes + reach], show: [index, index] };
}

function rowsIn(layout: Layout, [from, to]: Span): RowRange {
  const { loop, lines, map, estimate } = layout;
  if (map.start >= to) return [0, 0];
  if (map.end <= from && map.end > map.start) return [loop.total, loop.total];
  // Half a pixel keeps rounding from bringing a neighbour into view.
  const first = from <= map.start ? 0 : startOfLine(layout, Math.floor(map.indexAt(from + 0.5)));
  if (to >= map.end) return [first, loop.total];
  const last = Math.floor(map.indexAt(to - 0.5));
  const nextLine = lines.find(({ index }) => index > last && last >= loop.start)?.index;
  return [first, Math.min(nextLine ?? startOfLine(layout, last) + estimate.lanes, loop.total)];
}

/** Where items span several cells, lines differ in length, and only those that have been measured are known. */
function startOfLine({ loop, lines, estimate }: Layout, index: number): number {
  const isRegular = lines.slice(1, -1).every(({ count }) => count === estimate.lanes);
  const line = isRegular || index >= loop.end ? undefined : lines.findLast((each) => each.index <= index);
  return line?.index ?? estimate.lineOf(index);
}
