/** Chooses the row that has to stay where it is on the screen while rows around it are built, dropped or resized. */

import type { Loop } from '../shared/items.ts';
import type { Span } from './lines.ts';
import type { Point } from './row-map.ts';
import type { Layout } from './wanted-rows.ts';

/** Gives the row's index in `now`, and its position in `old`. `view` is what showed of `old`. */
export function anchorOf(old: Layout, now: Loop, [from, to]: Span): Point | undefined {
  const { map, lines, estimate } = old;
  const shift = now.shift - old.loop.shift;
  const isBuilt = (oldIndex: number): boolean => oldIndex + shift >= now.start && oldIndex + shift < now.end;
  const shown = lines.find((line) => line.end > from && line.start < to && isBuilt(line.index));
  const point: Point | undefined = shown && [shown.index + shift, shown.start];

  // Nothing of the loop is above the view. Only `maintainVisibleContentPosition` can have put new rows there.
  if (map.start >= from) return shift && startsTheList(now) ? point : undefined;
  if (point) return point;
  // No built row shows. If the loop ends above the view or in it, what follows the loop stays still.
  if (map.end <= from || (map.end <= to && old.loop.total === now.total)) return [now.total, map.end];
  // The view has jumped into a spacer, and the row that was estimated to be there stays.
  const estimated = estimate.lineOf(Math.floor(map.indexAt(from + 0.5)));
  const index = isBuilt(estimated) ? estimated : now.start - shift;
  return [index + shift, map.positionOf(index)];
}

function startsTheList({ offset, head }: Loop): boolean {
  return offset === 0 && head.parent?.type !== 'ListItemGroup';
}
