/**
 * Keeps the lazy loops of one List, Grid or WaterFlow built as far as they are in view. After every frame, scroll and
 * change of size it does the same four things:
 * 1. It sizes the spacers for the rows that are built now (`loop-window.ts`).
 * 2. It keeps the rows in view from moving (`anchor.ts`).
 * 3. It goes on towards the place that was asked for, if there is one (`goal.ts`).
 * 4. It asks the worker for the rows that are needed now (`wanted-rows.ts`).
 */

import { ScrollAlign } from '../../enums.ts';
import type { RowRange } from '../../row-protocol.ts';
import { unwrap, type View } from '../component.ts';
import { Axis } from '../shared/axis.ts';
import { itemsOf, type Loop } from '../shared/items.ts';
import { type LazyScrolling, lazyScrolling } from '../shared/scrolling.ts';
import { number } from '../values.ts';
import { Goal, isComplete, type Target } from './goal.ts';
import { ListKeyboard } from './keyboard.ts';
import type { Ruler, Span } from './lines.ts';
import { LoopWindow } from './loop-window.ts';
import { pathTo, scrollerOf } from './scroller.ts';
import { rowsAround, rowsForView } from './wanted-rows.ts';

/** A device builds all rows of a list that grows with its content. Up to this many are kept here too. */
const MAX_KEPT = 200;

/** How many rows show where there is no layout, as in a test's DOM. */
const UNMEASURED_ROWS = 50;

const END = Number.POSITIVE_INFINITY;

/** How the list stood in its scroller when it was last measured. */
interface Position {
  scroller: HTMLElement;
  /** This one also follows the scroll events since. */
  offset: number;
  maxOffset: number;
  /** Where the list starts in the scroller's content. */
  origin: number;
}

export class Windowing implements LazyScrolling {
  readonly #view: View;
  readonly #keyboard: ListKeyboard;
  readonly #resizes = new ResizeObserver(() => requestAnimationFrame(() => this.changed()));
  #observed = new Set<Element>();
  /** One for each loop, in the order of the page. */
  #windows: LoopWindow[] = [];
  #position: Position | undefined;
  #goal: Goal | undefined;
  #correction = 0;
  #isStale = false;

  static of(container: View): Windowing {
    if (!lazyScrolling.has(container)) lazyScrolling.set(container, new Windowing(container));
    return lazyScrolling.get(container) as Windowing;
  }

  private constructor(view: View) {
    const { element, signal } = view;
    this.#view = view;
    this.#keyboard = new ListKeyboard(element, (toEnd) => {
      this.#aimAt({ offset: toEnd ? END : 0 }).isUsers = true;
    });
    const takeOver = (): void => {
      if (this.#goal?.isSmooth) this.#goal = undefined;
    };
    for (const input of ['wheel', 'pointerdown', 'keydown'])
      element.addEventListener(input, takeOver, { passive: true });
    signal.addEventListener('abort', () => this.#resizes.disconnect());
    // The scroller may be any ancestor, and the element is not on the page until the frame has been drawn.
    queueMicrotask(() => element.getRootNode().addEventListener('scroll', this.#onScroll, { capture: true, signal }));
  }

  get scale(): number {
    return Math.min(...this.#windows.map(({ estimate }) => estimate.scale), 1);
  }

  get isComplete(): boolean {
    return isComplete(this.#windows);
  }

  changed(): void {
    // Nothing can be measured until the whole frame has been drawn.
    if (!this.#isStale) queueMicrotask(() => this.settle());
    this.#isStale = true;
  }

  settle(): void {
    if (!this.#isStale || this.#view.signal.aborted) return;
    this.#isStale = false;
    const { element } = this.#view;
    const loops = loopsIn(this.#view);
    const known = new Map(this.#windows.map((window) => [window.loop.head, window]));
    this.#windows = loops.map((loop) => known.get(loop.head) ?? new LoopWindow(loop));
    if (!hasLayout()) this.#showUnmeasured(loops);
    else if (element.offsetParent) this.#update(loops);
    // A list that is hidden in the middle of an animation gets no word of its end.
    else if (this.#goal) this.#goal.isSmooth = false;
    const rows = loops.flatMap(({ nodes }) => nodes.map((node) => node.element));
    this.#observe([...pathTo(this.#position?.scroller ?? element, element), ...rows]);
  }

  takeCorrection(): number {
    const correction = this.#correction;
    this.#correction = 0;
    return correction;
  }

  seek(index: number, align: unknown, isSmooth: boolean): void {
    const { loops, built } = itemsOf(this.#view);
    const loop = loops.find(({ offset, total }) => index >= offset && index < offset + total);
    const [item] = built.find(([, each]) => each === index) ?? [];
    if (loop) {
      const row = index - loop.offset;
      // By the time that the row is built, the offset will no longer tell on which side it was.
      const side = row < loop.start ? ScrollAlign.START : ScrollAlign.END;
      const target = {
        head: loop.head,
        index: row - loop.shift,
        align: align === ScrollAlign.AUTO && !item ? side : align,
      };
      this.#aimAt(target).isSmooth = isSmooth;
    } else if (item) this.#aimAt({ item, align }).isSmooth = isSmooth;
  }

  seekOffset(offset: number, isSmooth: boolean): void {
    const shortened = this.#windows.find(({ estimate }) => estimate.scale < 1)?.layout;
    if (!shortened || offset <= shortened.map.start || offset === END) {
      this.#aimAt({ offset }).isSmooth = isSmooth;
      return;
    }
    // The browser's offsets are not the app's here, so it goes to the row that would be at that offset.
    const { loop, map, estimate } = shortened;
    const distance = offset - map.start;
    const row = estimate.lineOf(Math.min(Math.floor(distance / estimate.pitch), loop.total - 1));
    const target = { head: loop.head, index: row - loop.shift, align: ScrollAlign.START };
    this.#aimAt(target).further = distance - row * estimate.pitch;
  }

  seekFurther(distance: number): boolean {
    if (this.#goal) this.#goal.further += distance;
    return this.#goal !== undefined;
  }

  scrollEnded(): void {
    if (!this.#goal?.isSmooth || !this.#goal.hasScrolled) return;
    // The rows that were built on the way may have moved the target.
    this.#goal.isSmooth = false;
    this.changed();
  }

  #aimAt(target: Target): Goal {
    this.#goal = new Goal(target);
    this.changed();
    return this.#goal;
  }

  #update(loops: Loop[]): void {
    const { element } = this.#view;
    const axis = new Axis(element);
    this.#followScroll(axis);
    // Inner loops first, since their spacers are part of an outer loop's rows.
    for (let place = loops.length - 1; place >= 0; place--)
      this.#windows[place].take(loops[place], { axis, scroller: element });
    const scroller = scrollerOf(element, axis);
    const ruler = { axis, scroller };
    const origin = scroller === element ? 0 : axis.spanOf(element, scroller)[0];
    // The browser's own scroll anchoring would correct the offset a second time.
    scroller.style.overflowAnchor = 'none';
    // What was measured in another scroller cannot be held in this one.
    if (scroller === this.#position?.scroller) this.#holdRows(this.#position, origin, ruler);
    const mayScroll = scroller === element || this.#goal?.isUsers;
    if (!mayScroll || !this.#goal?.pursue(this.#windows, ruler)) this.#goal = undefined;
    this.#position = { scroller, origin, offset: axis.offsetOf(scroller), maxOffset: axis.maxOffsetOf(scroller) };
    this.#keyboard.keepFocus();
    this.#requestRows(this.#position.offset, ruler);
  }

  /** Takes note of how far the user, or anything but this class, has scrolled. */
  #followScroll(axis: Axis): void {
    if (!this.#position) return;
    const { scroller, offset, maxOffset } = this.#position;
    const now = axis.offsetOf(scroller);
    // Rows go before their spacer grows, and the browser then pulls the offset back to the end of the shorter content.
    if (now <= offset && now >= axis.maxOffsetOf(scroller) - 1) return;
    this.#position.offset = now;
    if (this.#goal?.isSmooth) return;
    if (now < offset - 1 && this.#goal?.hasScrolled) this.#goal = undefined;
    // The end of the estimated content stands for the real end, wherever that turns out to be.
    if (now > offset && now >= maxOffset - 1 && !this.#goal && !this.isComplete) {
      this.#aimAt({ offset: END }).isUsers = true;
    }
  }

  #holdRows({ offset, origin: oldOrigin }: Position, origin: number, ruler: Ruler): void {
    const { axis, scroller } = ruler;
    // If the whole list has moved, something before it has changed. Another lazy list there corrects that by itself.
    const moved = origin - oldOrigin;
    const view: Span = [offset - moved, offset - moved + axis.viewSizeOf(scroller)];
    const correction = this.#windows.reduce((sum, window) => sum + window.hold(view, moved + sum, ruler), 0);
    const isAnimating = this.#goal?.isSmooth && this.#goal.hasScrolled;
    if (isAnimating || Math.abs(offset + correction - axis.offsetOf(scroller)) < 1) return;
    axis.scrollTo(scroller, offset + correction);
    this.#correction += correction;
  }

  #requestRows(offset: number, ruler: Ruler): void {
    const size = ruler.axis.viewSizeOf(ruler.scroller);
    const cached = number(this.#view.get('cachedCount'));
    for (const window of this.#windows) {
      const layout = window.measure(ruler);
      const awaited = this.#goal?.isSmooth ? undefined : this.#goal?.missingRowIn(window);
      const keepsAll = ruler.scroller !== this.#view.element && window.loop.total <= MAX_KEPT;
      if (awaited === undefined) window.request(rowsForView(layout, [offset, offset + size], cached, keepsAll));
      else window.request(rowsAround(window.estimate, awaited, size));
    }
  }

  #showUnmeasured(loops: Loop[]): void {
    for (const [place, window] of this.#windows.entries()) {
      window.loop = loops[place];
      const start = this.#goal?.rowIn(window) ?? 0;
      const rows: RowRange = [start, start + UNMEASURED_ROWS];
      window.request({ build: rows, show: rows });
    }
  }

  #observe(elements: Element[]): void {
    const now = new Set(elements);
    for (const element of this.#observed) if (!now.has(element)) this.#resizes.unobserve(element);
    for (const element of now) if (!this.#observed.has(element)) this.#resizes.observe(element);
    this.#observed = now;
  }

  readonly #onScroll = ({ target }: Event): void => {
    const { element } = this.#view;
    if (!(target instanceof HTMLElement) || !target.contains(element)) return;
    if (target === this.#position?.scroller && element.offsetParent) this.#followScroll(new Axis(element));
    this.changed();
  };
}

function hasLayout(): boolean {
  return document.documentElement.clientWidth > 0;
}

/** In the order of the page. A loop of groups comes before the loops inside those. */
function loopsIn(container: View): Loop[] {
  const { loops } = itemsOf(container);
  return container.children.flatMap((child) => {
    const inner = unwrap(child);
    return inner.type === 'ListItemGroup' ? loopsIn(inner) : loops.filter(({ head }) => head === child);
  });
}
