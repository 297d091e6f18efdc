/** The rules by which a GridRow places its columns. */

import { isRecord, length, list, number } from '../values.ts';

export const BREAKPOINTS: string[] = ['xs', 'sm', 'md', 'lg', 'xl', 'xxl'];

const DEFAULT_LIMITS = [320, 600, 840];

/** The place in `BREAKPOINTS` of a width. `given` is the app's list of the widths at which the next one starts. */
export function breakpointAt(width: number, given: unknown): number {
  const limits = list(given).map((limit) => number(length(limit)) ?? Number.NaN);
  const isValid = limits.length > 0 && limits.every((limit, index) => limit > (limits[index - 1] ?? -1));
  const passed = (isValid ? limits : DEFAULT_LIMITS).filter((limit) => width >= limit);
  return Math.min(passed.length, BREAKPOINTS.length - 1);
}

/** A value that may be given by breakpoint. One that is left out has that of the nearest smaller breakpoint. */
export function valueAt(value: unknown, breakpoint: number): unknown {
  if (!isRecord(value) || 'value' in value) return value;
  return BREAKPOINTS.slice(0, breakpoint + 1).reduce((found: unknown, name) => value[name] ?? found, undefined);
}

/** The same, but with no smaller breakpoint it has that of the nearest larger one. */
export function nearestValue(value: unknown, breakpoint: number): unknown {
  const candidates = BREAKPOINTS.slice(breakpoint).map((_, step) => valueAt(value, breakpoint + step));
  return candidates.find((each) => each !== undefined);
}

/** Rows and columns count from 0. */
export interface Cell {
  row: number;
  column: number;
}

/** An offset runs on into the next rows. An item that does not fit after it starts a new row. */
export function cellAfter(end: Cell, offset: number, span: number, columns: number): Cell {
  const start = end.column + offset;
  const [row, column] = [end.row + Math.floor(start / columns), start % columns];
  return column + span > columns ? { row: row + 1, column: 0 } : { row, column };
}
