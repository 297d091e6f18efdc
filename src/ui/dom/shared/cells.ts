/** Where the items of a Grid go, as CSS properties. */

import type { Look } from '../look.ts';

/** The first and last track that an item asks for on one axis, counted from 0. */
export interface Range {
  start: number | undefined;
  end: number | undefined;
}

export interface Request {
  rows: Range;
  columns: Range;
}

const span = ({ start, end }: Range): number =>
  start === undefined || end === undefined ? 1 : Math.max(end - start + 1, 1);

const isWithin = (track: number | undefined, count: number): track is number =>
  track !== undefined && track >= 0 && track < count;

/**
 * In a grid that scrolls, an item can choose its place only across the direction of scrolling. One range that is
 * incomplete or out of bounds makes it an ordinary item. The axis that scrolls has no count.
 */
export function placeInFlow({ rows, columns }: Request, rowCount?: number, columnCount?: number): Look {
  const isSound = ({ start, end }: Range, count = Number.POSITIVE_INFINITY): boolean =>
    (start ?? end) === undefined || (isWithin(start, count) && isWithin(end, count));
  if (!isSound(rows, rowCount) || !isSound(columns, columnCount)) return {};
  const lines = (range: Range, count: number | undefined): string | undefined => {
    if (range.start === undefined) return undefined;
    return `${count === undefined ? 'auto' : range.start + 1} / span ${span(range)}`;
  };
  return { 'grid-row': lines(rows, rowCount), 'grid-column': lines(columns, columnCount) };
}

/**
 * In a grid with both templates, an item that names a free cell by both its row and its column goes there, and any
 * other to the next free cell. Spans are cut to the room that is left, and an item with no cell is not shown.
 */
export function placeInTable(requests: Request[], rowCount: number, columnCount: number): Look[] {
  const taken = new Set<number>();
  const isFree = (row: number, column: number): boolean =>
    row < rowCount && column < columnCount && !taken.has(row * columnCount + column);
  let next = 0;

  const firstCell = ({ rows: { start: row }, columns: { start: column } }: Request): [number, number] => {
    if (isWithin(row, rowCount) && isWithin(column, columnCount) && isFree(row, column)) return [row, column];
    while (taken.has(next)) next++;
    return [Math.floor(next / columnCount), next % columnCount];
  };

  return requests.map((request) => {
    const [row, column] = firstCell(request);
    if (!isFree(row, column)) return { display: 'none' };
    const columns = [column];
    while (columns.length < span(request.columns) && isFree(row, column + columns.length)) {
      columns.push(column + columns.length);
    }
    let height = 0;
    for (; height < span(request.rows) && columns.every((each) => isFree(row + height, each)); height++) {
      for (const each of columns) taken.add((row + height) * columnCount + each);
    }
    return { 'grid-row': `${row + 1} / span ${height}`, 'grid-column': `${column + 1} / span ${columns.length}` };
  });
}
