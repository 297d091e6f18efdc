import { ScrollAlign } from '../../enums.ts';
import { unwrap, type View } from '../component.ts';
import { isControl } from '../elements.ts';
import { Axis } from '../shared/axis.ts';
import { itemsOf, type Loop } from '../shared/items.ts';
import { alignedOffset, type LazyScrolling, lazyScrolling } from '../shared/scrolling.ts';
import { number } from '../values.ts';
import type { Ruler } from './lines.ts';
import { LoopWindow, type Span } from './loop-window.ts';

/** A device builds all rows of a list that grows with its content. Up to this many are kept here too. */
const MAX_KEPT = 200;

/** How many rows show where there is no layout, as in a test's DOM. */
const UNMEASURED_ROWS = 50;

/** A row to scroll to once it has been built. */
interface Goal {
  head: View;
  /** Less the loop's shift, so that it stays with its row. */
  index: number;
  align: unknown;
  further: number;
  /** The offset at which the user reached the end, if that set the goal. Scrolling away from there gives it up. */
  endOffset?: number;
}

/** Keeps the lazy loops of one List, Grid or WaterFlow built as far as they are in view. */
export class Windowing implements LazyScrolling {
  readonly #view: View;
  readonly #windows = new WeakMap<View, LoopWindow>();
  readonly #resizes = new ResizeObserver(() => requestAnimationFrame(() => this.changed()));
  #observed = new Set<Element>();
  #current: LoopWindow[] = [];
  #goal: Goal | undefined;
  #scroller: HTMLElement | undefined;
  #offset = 0;
  #correction = 0;
  #isStale = false;
  #focused: Element | null = null;

  static of(container: View): Windowing {
    if (!lazyScrolling.has(container)) lazyScrolling.set(container, new Windowing(container));
    return lazyScrolling.get(container) as Windowing;
  }

  private constructor(view: View) {
    const { element, signal } = view;
    this.#view = view;
    // The browser's own scroll anchoring would correct the offset a second time.
    element.style.overflowAnchor = 'none';
    // The keys scroll what has the focus, and a row that had it may be dropped.
    if (!element.hasAttribute('tabindex')) element.tabIndex = 0;
    element.addEventListener('keydown', (event) => this.#onKey(event));
    signal.addEventListener('abort', () => this.#resizes.disconnect());
    // A list that grows with its content is scrolled by an ancestor.
    queueMicrotask(() => element.getRootNode().addEventListener('scroll', this.#onScroll, { capture: true, signal }));
  }

  get scale(): number {
    return Math.min(...this.#current.map(({ estimate }) => estimate.scale), 1);
  }

  get isComplete(): boolean {
    const last = this.#current.at(-1)?.loop;
    return !last || last.end === last.total;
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
    this.#current = loops.map((loop) => this.#windowOf(loop));
    this.#observe([element, ...loops.flatMap(({ nodes }) => nodes.map((node) => node.element))]);
    if (!document.documentElement.clientWidth) this.#showUnmeasured(loops);
    else if (element.offsetParent) this.#measure(loops);
  }

  takeCorrection(): number {
    const correction = this.#correction;
    this.#correction = 0;
    return correction;
  }

  seek(index: number, align: unknown): boolean {
    const loop = itemsOf(this.#view).loops.find(({ offset, total }) => index >= offset && index < offset + total);
    if (!loop) return false;
    const row = index - loop.offset;
    if (row >= loop.start && row < loop.end && this.#scroller && this.#view.element.offsetParent) return false;
    // By the time that the row is built, the offset will no longer tell on which side it was.
    const side = row < loop.start ? ScrollAlign.START : ScrollAlign.END;
    this.#goal = {
      head: loop.head,
      index: row - loop.shift,
      align: align === ScrollAlign.AUTO ? side : align,
      further: 0,
    };
    this.changed();
    return true;
  }

  seekOffset(offset = Number.NaN): boolean {
    const shortened = this.#current.find(({ estimate }) => estimate.scale < 1);
    if (!shortened?.map || !(offset > shortened.map.start)) return false;
    const [{ head, total, shift }, { pitch }] = [shortened.loop, shortened.estimate];
    const distance = offset - shortened.map.start;
    const index = shortened.estimate.lineOf(Math.min(Math.floor(distance / pitch), total - 1));
    this.#goal = { head, index: index - shift, align: ScrollAlign.START, further: distance - index * pitch };
    this.changed();
    return true;
  }

  seekFurther(distance: number): boolean {
    if (this.#goal) this.#goal.further += distance;
    return this.#goal !== undefined;
  }

  stopSeeking(): void {
    this.#goal = undefined;
  }

  #measure(loops: Loop[]): void {
    const windows = this.#current;
    const axis = new Axis(this.#view.element);
    const taking = { axis, scroller: this.#view.element };
    if (this.#scroller) this.#readOffset(this.#scroller, axis);
    // Inner loops first, since their spacers are part of an outer loop's rows.
    for (let place = loops.length - 1; place >= 0; place--) windows[place].take(loops[place], taking);
    const ruler = { axis, scroller: scrollerOf(this.#view.element, axis) };
    const { scroller } = ruler;
    const size = axis.viewSizeOf(scroller);
    // What was measured in another scroller cannot be held in this one.
    if (!this.#reachGoal(ruler) && scroller === this.#scroller) this.#holdRows(ruler);
    this.#scroller = scroller;
    this.#offset = axis.offsetOf(scroller);
    for (const each of windows) each.measure(ruler);
    this.#noticeEnd(ruler);
    this.#keepFocus();
    for (const each of windows) {
      const { head, shift, total } = each.loop;
      const keepsAll = scroller !== this.#view.element && total <= MAX_KEPT;
      if (this.#goal?.head === head) each.requestAround(this.#goal.index + shift, size);
      else each.request([this.#offset, this.#offset + size], number(this.#view.get('cachedCount')), keepsAll);
    }
  }

  #readOffset(scroller: HTMLElement, axis: Axis): void {
    const live = axis.offsetOf(scroller);
    // Rows go before their spacer grows, and the browser then pulls the offset back to the end of the shorter content.
    if (live > this.#offset || live < axis.maxOffsetOf(scroller) - 1) this.#offset = live;
  }

  #holdRows(ruler: Ruler): void {
    const { axis, scroller } = ruler;
    const offset = this.#offset;
    const view: Span = [offset, offset + axis.viewSizeOf(scroller)];
    const correction = this.#current.reduce((sum, each) => sum + each.hold(view, sum, ruler), 0);
    if (Math.abs(offset + correction - axis.offsetOf(scroller)) < 1) return;
    axis.scrollTo(scroller, offset + correction);
    this.#correction += correction;
  }

  /** Returns whether it has scrolled to the goal. */
  #reachGoal(ruler: Ruler): boolean {
    const { axis, scroller } = ruler;
    const goal = this.#goal;
    const window = this.#current.find(({ loop }) => loop.head === goal?.head);
    if (!goal || !window || goal.index + window.loop.shift >= window.loop.total) {
      this.#goal = undefined;
      return false;
    }
    const { start, end, total, shift } = window.loop;
    const index = goal.index + shift;
    if (index < start || index >= end) return false;
    this.#goal = undefined;
    window.reset(ruler);
    const span = window.spanOf(index, ruler);
    const aligned = alignedOffset(span, goal.align, axis.offsetOf(scroller), axis.viewSizeOf(scroller));
    // Rows that were added meanwhile are not run after, or a list that loads more at its end would never stop.
    const isEnd = goal.endOffset !== undefined && index === total - 1;
    axis.scrollTo(scroller, isEnd ? axis.maxOffsetOf(scroller) : aligned + goal.further);
    return true;
  }

  /** The end of the estimated content stands for the real end, wherever that turns out to be. */
  #noticeEnd({ axis, scroller }: Ruler): void {
    const last = this.#current.findLast(({ loop }) => loop.head.parent === this.#view);
    if (!last?.map || this.#goal || !this.#offset || this.#offset < axis.maxOffsetOf(scroller) - 1) return;
    const { head, end, total, shift } = last.loop;
    if (last.map.positionOf(end) > this.#offset || end === total || last.map.end <= this.#offset) return;
    this.#goal = { head, index: total - 1 - shift, align: ScrollAlign.END, further: 0, endOffset: this.#offset };
  }

  #keepFocus(): void {
    const { element } = this.#view;
    const isLost = this.#focused?.isConnected === false && document.activeElement === document.body;
    if (isLost) element.focus({ preventScroll: true });
    this.#focused = element.querySelector(':focus');
  }

  #showUnmeasured(loops: Loop[]): void {
    for (const [place, loop] of loops.entries()) {
      const start = this.#goal?.head === loop.head ? this.#goal.index + loop.shift : 0;
      this.#current[place].requestUnmeasured(loop, [start, start + UNMEASURED_ROWS]);
    }
  }

  #windowOf(loop: Loop): LoopWindow {
    const window = this.#windows.get(loop.head) ?? new LoopWindow(loop);
    this.#windows.set(loop.head, window);
    return window;
  }

  #observe(elements: Element[]): void {
    const now = new Set(elements);
    for (const element of this.#observed) if (!now.has(element)) this.#resizes.unobserve(element);
    for (const element of now) if (!this.#observed.has(element)) this.#resizes.observe(element);
    this.#observed = now;
  }

  readonly #onScroll = ({ target }: Event): void => {
    const { element } = this.#view;
    const axis = new Axis(element);
    if (!(target instanceof HTMLElement) || !target.contains(element)) return;
    if (target === this.#scroller) this.#offset = axis.offsetOf(target);
    if (Math.abs(this.#offset - (this.#goal?.endOffset ?? this.#offset)) > 1) this.#goal = undefined;
    this.changed();
  };

  /** The browser would glide towards where the end was at the start, through rows that nobody wants to see. */
  #onKey(event: KeyboardEvent): void {
    const { element } = this.#view;
    const target = event.target as HTMLElement;
    const isTyping = isControl(target) && !target.matches('button, [type=checkbox], [type=radio]');
    if (!['Home', 'End'].includes(event.key) || event.defaultPrevented || isTyping || element.matches('[data-locked]'))
      return;
    const axis = new Axis(element);
    const scroller = scrollerOf(element, axis);
    event.preventDefault();
    this.stopSeeking();
    axis.scrollTo(scroller, event.key === 'End' ? axis.maxOffsetOf(scroller) : 0);
  }
}

/** In the order of the page. A loop of groups comes before the loops inside those. */
function loopsIn(container: View): Loop[] {
  const { loops } = itemsOf(container);
  return container.children.flatMap((child) => {
    const inner = unwrap(child);
    return inner.type === 'ListItemGroup' ? loopsIn(inner) : loops.filter(({ head }) => head === child);
  });
}

/** The container, unless all its content fits in it and an ancestor scrolls. */
function scrollerOf(container: HTMLElement, axis: Axis): HTMLElement {
  for (let each: HTMLElement | null = container; each && !each.matches('.ark-window'); each = each.parentElement) {
    const overflow = getComputedStyle(each)[axis.isHorizontal ? 'overflowX' : 'overflowY'];
    if (axis.maxOffsetOf(each) > 1 && (each === container || /auto|scroll/.test(overflow))) return each;
  }
  return container;
}
