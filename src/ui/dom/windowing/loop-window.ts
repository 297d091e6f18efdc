import type { View } from '../component.ts';
import type { Loop } from '../shared/items.ts';
import { requestRows } from '../shared/row-requests.ts';
import { anchorOf } from './anchor.ts';
import { Estimate } from './estimate.ts';
import { gapOf, linesOf, type Ruler, type Span } from './lines.ts';
import { type Point, RowMap } from './row-map.ts';
import type { Layout, WantedRows } from './wanted-rows.ts';

/** How far a spacer may drift from its estimate, as a factor, while it takes up the errors of the estimate. */
const MAX_DRIFT = 2;

/** How far a loop's whole length may drift from its estimate, as a share, before the scroll bar is changed. */
const MAX_LENGTH_DRIFT = 0.15;

/** The page's side of one lazy loop. It measures the rows, sizes the two spacers, and passes requests to the worker. */
export class LoopWindow {
  readonly estimate = new Estimate();
  loop: Loop;
  /** As of the last `measure`. */
  layout: Layout | undefined;
  /** Whether the last `take` brought more rows at the end of the data. */
  hasGrown = false;
  /** The layout from before the last `take`. */
  #old: Layout | undefined;
  /** The room that the first spacer stands for. */
  #before = 0;

  constructor(loop: Loop) {
    this.loop = loop;
  }

  /** Takes the rows that the loop has now, and sizes the spacers for them. */
  take(loop: Loop, ruler: Ruler): void {
    const { revision, total, shift } = this.loop;
    this.loop = loop;
    this.hasGrown = loop.total - loop.shift > total - shift;
    this.#old = this.layout;
    this.estimate.learn(linesOf(loop, ruler), loop, loop.revision !== revision);
    this.#setBefore(loop.start && (this.#before || this.estimate.extentOf(loop.start)), ruler);
    this.#size(loop.tail, this.estimate.extentOf(loop.total - loop.end), ruler);
  }

  /**
   * Keeps the rows in view where they were before `take`. `view` is what showed then, and `settled` how much of their
   * movement since has been accounted for. The first spacer takes up the rest, since setting the scroll offset would
   * stop a fling. When it cannot, this returns how far to scroll.
   */
  hold(view: Span, settled: number, ruler: Ruler): number {
    const estimated = this.estimate.extentOf(this.loop.start);
    const anchor = this.#old && anchorOf(this.#old, this.loop, view);
    if (!anchor) {
      this.#setBefore(estimated, ruler);
      this.#keepLength(ruler);
      return 0;
    }
    const moved = this.measure(ruler).map.positionOf(anchor[0]) - anchor[1] - settled;
    const needed = this.#before - moved;
    // Among the first few rows, one that is large or small is enough to be off by more than the factor.
    const isClose = Math.abs(needed - estimated) <= view[1] - view[0] || isWithinDrift(needed, estimated);
    // Rows with less than a pixel of room could not be scrolled to.
    const fits = isClose && estimated > 0 && needed >= gapOf(this.loop, ruler) + 1;
    this.#setBefore(fits ? needed : estimated, ruler);
    if (anchor[0] < this.loop.total) this.#keepLength(ruler);
    return this.#before - needed;
  }

  measure(ruler: Ruler): Layout {
    const { loop, estimate } = this;
    const gap = gapOf(loop, ruler);
    const spanOf = ({ element }: View): number[] => (element.hidden ? [] : ruler.axis.spanOf(element, ruler.scroller));
    const [head, tail, lines] = [spanOf(loop.head), spanOf(loop.tail), linesOf(loop, ruler)];
    const first = lines[0]?.start ?? (head.length ? head[1] + gap : (tail[0] ?? this.#placeWhenEmpty(ruler)));
    const last = lines.at(-1)?.end ?? first;
    const map = new RowMap([
      [0, head[0] ?? first],
      [loop.start, first],
      ...lines.map(({ index, start }): Point => [index, start]),
      [loop.end, last],
      [loop.total, tail.length ? tail[1] + gap : last],
    ]);
    this.layout = { loop, lines, map, estimate };
    return this.layout;
  }

  /** Where the line of a built row is. */
  spanOf(index: number, ruler: Ruler): Span {
    const { lines, map } = this.measure(ruler);
    const line = lines.findLast((each) => each.index <= index);
    return line ? [line.start, line.end - gapOf(this.loop, ruler)] : [map.positionOf(index), map.positionOf(index)];
  }

  request(rows: WantedRows): void {
    requestRows(this.loop, { ...rows, wraps: false, shift: this.loop.shift });
  }

  /** The last spacer keeps the loop as long as it was. Chromium's thumb falls behind a drag at each change of length. */
  #keepLength(ruler: Ruler): void {
    const { total, end, tail } = this.loop;
    if (this.#old?.loop.total !== total || end === total) return;
    const [old, now] = [this.#old.map, this.measure(ruler).map];
    const estimated = this.estimate.extentOf(total - end);
    const lost = old.end - old.start - (now.end - now.start);
    const isSmall = Math.abs(lost) <= (now.end - now.start) * MAX_LENGTH_DRIFT;
    if (isSmall && isWithinDrift(estimated + lost, estimated)) this.#size(tail, Math.round(estimated) + lost, ruler);
  }

  /** With no rows and no spacers, it stands at the end of what comes before it. */
  #placeWhenEmpty({ axis, scroller }: Ruler): number {
    let before = this.loop.head.element.previousElementSibling as HTMLElement | null;
    while (before && !before.offsetParent) before = before.previousElementSibling as HTMLElement | null;
    const parent = this.loop.head.element.parentElement ?? scroller;
    if (before) return axis.spanOf(before, scroller)[1];
    return parent === scroller ? 0 : axis.spanOf(parent, scroller)[0];
  }

  #setBefore(extent: number, ruler: Ruler): void {
    this.#before = extent;
    this.#size(this.loop.head, extent, ruler);
  }

  /** An empty spacer is hidden, or it would add a gap, and start a line in a grid. */
  #size({ element }: View, extent: number, ruler: Ruler): void {
    element.toggleAttribute('hidden', !extent);
    element.toggleAttribute('data-across', ruler.axis.isHorizontal);
    element.style.setProperty('--ark-extent', `${Math.max(Math.round(extent - gapOf(this.loop, ruler)), 0)}px`);
  }
}

function isWithinDrift(extent: number, estimated: number): boolean {
  return extent >= estimated / MAX_DRIFT && extent <= estimated * MAX_DRIFT;
}
