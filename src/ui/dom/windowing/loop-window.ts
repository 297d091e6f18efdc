import { FIRST_ROWS, type RowRange, type RowRequest } from '../../row-protocol.ts';
import type { View } from '../component.ts';
import type { Loop } from '../shared/items.ts';
import { Estimate } from './estimate.ts';
import { gapOf, type Line, linesOf, type Ruler } from './lines.ts';
import { type Point, RowMap } from './row-map.ts';

/** What shows of the scroller's content. */
export type Span = [start: number, end: number];

/** As on a device, the default cache is a screenful of lines, but no more than this. */
const MAX_DEFAULT_CACHE = 16;

/** How far the first spacer may drift from its estimate, as a factor, before the scroll offset is corrected instead. */
const MAX_DRIFT = 2;

/** Sizes the spacers of one lazy loop, and asks the worker for the rows that it needs. */
export class LoopWindow {
  readonly estimate = new Estimate();
  /** As of the last `measure`. */
  map: RowMap | undefined;
  #loop: Loop;
  #lines: Line[] = [];
  #before = 0;
  /** The map from before the latest frame, and how far that frame has moved the indexes. */
  #old: { map: RowMap; lines: Line[]; distance: number; total: number } | undefined;
  readonly #seen = new WeakSet<View>();
  #lastRequest = '';

  constructor(loop: Loop) {
    this.#loop = loop;
  }

  get loop(): Loop {
    return this.#loop;
  }

  /** Takes the rows that the loop has now, and sizes the spacers for them. */
  take(loop: Loop, ruler: Ruler): void {
    const { shift, total } = this.#loop;
    const isNew = loop.nodes.some((node) => !this.#seen.has(node)) || loop.end !== this.#loop.end;
    this.#old = this.map && { map: this.map, lines: this.#lines, distance: loop.shift - shift, total };
    this.#loop = loop;
    for (const node of loop.nodes) this.#seen.add(node);
    // A new row is out of view until the worker is told otherwise.
    if (isNew) this.#lastRequest = '';
    this.estimate.learn(linesOf(loop, ruler), loop, isNew);
    this.#setBefore(loop.start && (this.#before || this.estimate.extentOf(loop.start)), ruler);
    this.#size(loop.tail, this.estimate.extentOf(loop.total - loop.end), ruler);
  }

  /**
   * Keeps the rows in view where they were before `take`. `view` is what showed then, and `scrolled` how far others
   * have corrected the offset since. The first spacer takes up the difference, since setting the offset would stop a
   * fling. Returns the correction that is needed when it cannot.
   */
  hold(view: Span, scrolled: number, ruler: Ruler): number {
    const { start } = this.#loop;
    const estimated = this.estimate.extentOf(start);
    const anchor = this.#anchorIn(view);
    const moved = anchor ? this.measure(ruler).positionOf(anchor[0]) - anchor[1] - scrolled : 0;
    const [before, absorbing] = [this.#before, this.#before - moved];
    const fits = anchor && absorbing >= estimated / MAX_DRIFT && absorbing <= estimated * MAX_DRIFT;
    this.#setBefore(fits ? absorbing : estimated, ruler);
    return anchor && !fits ? moved + this.#before - before : 0;
  }

  /** After a jump to a row, there is nothing to hold. */
  reset(ruler: Ruler): void {
    this.#setBefore(this.estimate.extentOf(this.#loop.start), ruler);
  }

  measure(ruler: Ruler): RowMap {
    const loop = this.#loop;
    const gap = gapOf(loop, ruler);
    const spanOf = ({ element }: View): number[] => (element.hidden ? [] : ruler.axis.spanOf(element, ruler.scroller));
    const [head, tail, lines] = [spanOf(loop.head), spanOf(loop.tail), linesOf(loop, ruler)];
    const first = lines[0]?.start ?? (head.length ? head[1] + gap : (tail[0] ?? this.#placeWhenEmpty(ruler)));
    const last = lines.at(-1)?.end ?? first;
    this.#lines = lines;
    this.map = new RowMap([
      [0, head[0] ?? first],
      [loop.start, first],
      ...lines.map(({ index, start }): Point => [index, start]),
      [loop.end, last],
      [loop.total, tail.length ? tail[1] + gap : last],
    ]);
    return this.map;
  }

  /** Asks for the rows in view, and `cached` lines on either side. Call it after `measure`. */
  request(view: Span, cached: number | undefined, keepsAll: boolean): void {
    const { start, end, total } = this.#loop;
    const map = this.map as RowMap;
    const { lanes } = this.estimate;
    const [first, last] = this.#rowsIn(view);
    const lines = Math.max(cached ?? Math.min(Math.ceil((last - first) / lanes), MAX_DEFAULT_CACHE), 1);
    const size = view[1] - view[0];
    const isNear = map.end > view[0] - size && map.start < view[1] + size;
    const cache = isNear ? lines * lanes : 0;
    // Rows that have no size yet, such as images, would otherwise all be asked for at once.
    const most = first + 4 * Math.max(end - start, FIRST_ROWS);
    // While there is room to spare, added rows are built at once, and push none that is in view out of the range.
    const spare = isNear && map.end <= view[1] + 1 && map.start >= view[0] ? FIRST_ROWS : 0;
    const build: RowRange = keepsAll
      ? [0, total + spare]
      : [cache ? this.#lineOf(Math.max(first - cache, 0)) : first, Math.min(last, most) + cache + spare];
    // Only a row that has been measured is known to be in view.
    const isBuilt = first < end && last > start;
    this.#send(build, isBuilt ? [Math.max(first, start), Math.min(last, end)] : [first, first]);
  }

  /** Asks for the rows around one, none of which is in view yet. */
  requestAround(index: number, viewSize: number): void {
    const { pitch, lanes } = this.estimate;
    const reach = Math.min(Math.ceil(viewSize / pitch / lanes), MAX_DEFAULT_CACHE) * lanes;
    const line = this.estimate.lineOf(index);
    this.#send([this.estimate.lineOf(Math.max(line - reach, 0)), line + lanes + reach], [index, index]);
  }

  /** Where nothing can be measured, these rows count as in view. */
  requestUnmeasured(loop: Loop, rows: RowRange): void {
    this.#loop = loop;
    if (loop.nodes.some((node) => !this.#seen.has(node))) this.#lastRequest = '';
    for (const node of loop.nodes) this.#seen.add(node);
    this.#send(rows, rows);
  }

  /** The line that a row is in, if it has been built. */
  spanOf(index: number, ruler: Ruler): Span {
    const map = this.measure(ruler);
    const line = this.#lines.findLast((each) => each.index <= index);
    return line ? [line.start, line.end - gapOf(this.#loop, ruler)] : [map.positionOf(index), map.positionOf(index)];
  }

  #send(build: RowRange, show: RowRange): void {
    const request: RowRequest = { build, show, wraps: false, shift: this.#loop.shift };
    if (JSON.stringify(request) !== this.#lastRequest) this.#loop.head.emit('onRange', request);
    this.#lastRequest = JSON.stringify(request);
  }

  #rowsIn([from, to]: Span): RowRange {
    const { total } = this.#loop;
    const map = this.map as RowMap;
    if (map.start >= to) return [0, 0];
    if (map.end <= from && map.end > map.start) return [total, total];
    // Half a pixel keeps rounding from bringing a neighbour into view.
    const first = from <= map.start ? 0 : this.#lineOf(Math.floor(map.indexAt(from + 0.5)));
    if (to >= map.end) return [first, total];
    const last = Math.floor(map.indexAt(to - 0.5));
    const next = this.#lines.find(({ index }) => index > last && last >= this.#loop.start)?.index;
    return [first, Math.min(next ?? this.#lineOf(last) + this.estimate.lanes, total)];
  }

  /** Where items span several cells, only the lines that have been measured are known. */
  #lineOf(index: number): number {
    const isRegular = this.#lines.slice(1, -1).every(({ count }) => count === this.estimate.lanes);
    const line = isRegular || index >= this.#loop.end ? undefined : this.#lines.findLast((each) => each.index <= index);
    return line?.index ?? this.estimate.lineOf(index);
  }

  /** A row, by its new index, and the position that it had. A loop that starts in view or below has none to hold. */
  #anchorIn([from, to]: Span): Point | undefined {
    if (!this.#old || this.#old.map.start >= from) return undefined;
    const { map, lines, distance, total } = this.#old;
    const { start, end } = this.#loop;
    const isBuilt = (index: number): boolean => index + distance >= start && index + distance < end;
    const shown = lines.find((line) => line.end > from && line.start < to && isBuilt(line.index));
    if (shown) return [shown.index + distance, shown.start];
    if (map.end <= from) return [this.#loop.total, map.end];
    if (map.end <= to && total === this.#loop.total) return [total, map.end];
    const estimated = this.estimate.lineOf(Math.floor(map.indexAt(from + 0.5)));
    const index = isBuilt(estimated) ? estimated : start - distance;
    return [index + distance, map.positionOf(index)];
  }

  /** With no rows and no spacers, it stands at the end of what comes before it. */
  #placeWhenEmpty({ axis, scroller }: Ruler): number {
    let before = this.#loop.head.element.previousElementSibling as HTMLElement | null;
    while (before && !before.offsetParent) before = before.previousElementSibling as HTMLElement | null;
    const parent = this.#loop.head.element.parentElement ?? scroller;
    if (before) return axis.spanOf(before, scroller)[1];
    return parent === scroller ? 0 : axis.spanOf(parent, scroller)[0];
  }

  #setBefore(extent: number, ruler: Ruler): void {
    this.#before = extent;
    this.#size(this.#loop.head, extent, ruler);
  }

  /** An empty spacer is hidden, or it would add a gap, and start a line in a grid. */
  #size({ element }: View, extent: number, ruler: Ruler): void {
    element.toggleAttribute('hidden', !extent);
    element.toggleAttribute('data-across', ruler.axis.isHorizontal);
    element.style.setProperty('--ark-extent', `${Math.max(Math.round(extent - gapOf(this.#loop, ruler)), 0)}px`);
  }
}
