import { Alignment, ItemAlign } from '../../enums.ts';
import type { Look } from '../look.ts';

export const ITEM_ALIGN = {
  [ItemAlign.Start]: 'flex-start',
  [ItemAlign.Center]: 'safe center',
  [ItemAlign.End]: 'safe flex-end',
  [ItemAlign.Stretch]: 'stretch',
  [ItemAlign.Baseline]: 'baseline',
};

/** For an `Alignment`, 0, 1 or 2 on each axis. */
export function cellOf(alignment: unknown): { x: number; y: number } | undefined {
  if (typeof alignment !== 'number' || alignment < Alignment.TopStart || alignment > Alignment.BottomEnd) return;
  return { x: alignment % 3, y: Math.floor(alignment / 3) };
}

/** Components that place their content by `align` read these two properties. */
export function align(alignment: unknown): Look {
  const cell = cellOf(alignment);
  const places = ['start', 'safe center', 'safe end'];
  return { '--ark-align-x': cell && places[cell.x], '--ark-align-y': cell && places[cell.y] };
}
