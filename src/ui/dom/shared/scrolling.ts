/** What Scroll, List, Grid and WaterFlow share: their scroll bar, their events and the commands of a Scroller. */

import { BarState, Edge, ScrollAlign, ScrollState } from '../../enums.ts';
import { type Behaviour, type Component, elementsOf, type View } from '../component.ts';
import { flag } from '../look.ts';
import { placeChildren } from '../place-children.ts';
import { color, number, options, pick } from '../values.ts';
import { Axis } from './axis.ts';
import { itemsOf } from './items.ts';
import { CLOSE_SWIPE_ACTIONS } from './list-items.ts';

/** Where there is no `scrollend` event, as in Safari before 26.2, a pause of this length ends a scroll. */
const SCROLL_END_MS = 150;

const PLACE_EVENTS = ['onScrollIndex', 'onReachStart', 'onReachEnd'];

/** It grows with its content up to the room that there is, which inside another scrolling component has no limit. */
const CSS = `
  max-height: var(--ark-limit, var(--ark-height)); overflow: hidden auto;
  & > .ark { --ark-limit: none; }
  &[data-horizontal] { overflow: auto hidden; & > .ark { max-width: none; } }
  &[data-locked] { overflow: hidden; }`;

/** What a container with lazy loops adds to scrolling. */
export interface LazyScrolling {
  /** Less than 1 where the content would be too long for a browser, and has been shortened by this factor. */
  readonly scale: number;
  /** Whether its last row has been built. */
  readonly isComplete: boolean;
  /** Sizes the room of the rows that are not built, if a frame has changed anything. */
  settle(): void;
  /** Returns how far it has scrolled since the last call only to keep the rows in view still. */
  takeCorrection(): number;
  /** Goes to an item, once it has been built. */
  seek(index: number, align: unknown, isSmooth: boolean): void;
  /** Goes to an offset of the unshortened content. Infinity is its end. */
  seekOffset(offset: number, isSmooth: boolean): void;
  /** Adds to where it is going. Returns false if it is going nowhere. */
  seekFurther(distance: number): boolean;
  scrollEnded(): void;
}

export const lazyScrolling = new WeakMap<View, LazyScrolling>();

/** The offset at which a span of the content is aligned as a `ScrollAlign` says. */
export function alignedOffset([start, end]: number[], align: unknown, offset: number, size: number): number {
  const offsets = {
    [ScrollAlign.CENTER]: (start + end - size) / 2,
    [ScrollAlign.END]: end - size,
    [ScrollAlign.AUTO]: start < offset ? start : Math.max(end - size, offset),
  };
  return pick(offsets, align) ?? start;
}

export function scrolling({ css, styles, uses = [], accepts = [], ...rest }: Component): Component {
  return {
    ...rest,
    css: `${CSS}${css}`,
    styles: {
      scrollBar: (state) => ({ 'scrollbar-width': state === BarState.Off ? 'none' : undefined }),
      scrollBarColor: (value) => ({ 'scrollbar-color': color(value) && `${color(value)} transparent` }),
      enableScrollInteraction: (isEnabled) => ({ '@data-locked': flag(isEnabled === false) }),
      ...styles,
    },
    uses: ['onScroll', 'onDidScroll', 'onScrollStart', 'onScrollStop', ...PLACE_EVENTS, 'cachedCount', ...uses],
    accepts: ['edgeEffect', 'nestedScroll', 'friction', 'scrollBarWidth', ...accepts],
    mount: (view) => new Scrolling(view),
  };
}

export class Scrolling implements Behaviour {
  readonly #view: View;
  readonly #element: HTMLElement;
  #position = { xOffset: 0, yOffset: 0 };
  #isMoving = false;
  #wasAtEnd = false;
  #endTimer: ReturnType<typeof setTimeout> | undefined;
  #isNew = true;
  /** For each event that tells of a state, the state that it last told of. */
  readonly #told = new Map<string, string>();

  readonly commands: Behaviour['commands'] = {
    scrollTo: (x, y, isSmooth) => {
      const [left, top] = [number(x), number(y)];
      const [lazy, offset] = [this.#lazy, this.#axis.isHorizontal ? left : top];
      if (lazy && offset !== undefined) lazy.seekOffset(offset, isSmooth === true);
      else this.#element.scrollTo({ left, top, behavior: isSmooth ? 'smooth' : 'instant' });
    },
    scrollBy: (x, y) => this.#moveBy(number(this.#axis.isHorizontal ? x : y) ?? 0),
    scrollEdge: (edge) => {
      const [lazy, isStart] = [this.#lazy, edge === Edge.Top || edge === Edge.Start];
      if (lazy) lazy.seekOffset(isStart ? 0 : Number.POSITIVE_INFINITY, false);
      else this.#axis.scrollTo(this.#element, isStart ? 0 : this.#axis.maxOffsetOf(this.#element));
    },
    scrollPage: (isNext) => this.#moveBy((isNext ? 1 : -1) * this.#axis.viewSizeOf(this.#element)),
    scrollToIndex: (index, isSmooth, align) => this.#reveal(index, isSmooth === true, align),
    closeAllSwipeActions: () => {
      this.#element.dispatchEvent(new Event(CLOSE_SWIPE_ACTIONS));
      this.#view.send('swipeActionsClosed');
    },
  };

  constructor(view: View) {
    this.#view = view;
    this.#element = view.element;
    view.element.addEventListener('scroll', () => this.#onScroll());
    view.element.addEventListener('scrollend', () => this.#onScrollEnd());
    view.signal.addEventListener('abort', () => clearTimeout(this.#endTimer));
  }

  arrange(): void {
    const view = this.#view;
    placeChildren(this.#element, elementsOf(view.children));
    const [lazy, start] = [lazyScrolling.get(view), this.#isNew && number(options(view.get('args')).initialIndex)];
    this.#isNew = false;
    // Lazy loops have to know before they first measure, or they would ask for the rows at the top.
    if (start) lazy?.seek(Math.trunc(start), ScrollAlign.START, false);
    if (!start && !lazy && !PLACE_EVENTS.some((event) => view.has(event))) return;
    // Nothing can be measured until the whole frame has been drawn.
    queueMicrotask(() => {
      if (start && !lazy) this.#reveal(start, false, ScrollAlign.START);
      this.#tellPlace();
    });
  }

  get #axis(): Axis {
    return new Axis(this.#element);
  }

  /** The lazy loops, if there are any, with their room up to date. */
  get #lazy(): LazyScrolling | undefined {
    const lazy = lazyScrolling.get(this.#view);
    lazy?.settle();
    return lazy;
  }

  get #isAtEnd(): boolean {
    const [axis, element] = [this.#axis, this.#element];
    const isComplete = this.#lazy?.isComplete !== false && this.#view.children.at(-1)?.type !== 'More';
    return isComplete && axis.offsetOf(element) >= axis.maxOffsetOf(element) - 1;
  }

  #moveBy(distance: number): void {
    if (this.#lazy?.seekFurther(distance)) return;
    this.#axis.scrollTo(this.#element, this.#axis.offsetOf(this.#element) + distance);
  }

  #reveal(given: unknown, isSmooth: boolean, align: unknown): void {
    const [index, axis, element] = [Math.trunc(number(given) ?? -1), this.#axis, this.#element];
    const lazy = this.#lazy;
    if (lazy) {
      lazy.seek(index, align, isSmooth);
      return;
    }
    const [item] = itemsOf(this.#view).built.find(([, each]) => each === index) ?? [];
    if (!item) return;
    const span = axis.spanOf(item.element, element);
    axis.scrollTo(element, alignedOffset(span, align, axis.offsetOf(element), axis.viewSizeOf(element)), isSmooth);
  }

  #onScroll(): void {
    const view = this.#view;
    const correction = this.#lazy?.takeCorrection() ?? 0;
    const now = { xOffset: this.#element.scrollLeft, yOffset: this.#element.scrollTop };
    const [dx, dy] = [now.xOffset - this.#position.xOffset, now.yOffset - this.#position.yOffset];
    this.#position = now;
    this.#tellScroller();
    if (!this.#isMoving) view.emit('onScrollStart');
    this.#isMoving = true;
    const moved = view.type === 'Scroll' ? [dx, dy] : [dx + dy - correction];
    for (const event of ['onScroll', 'onDidScroll']) view.emit(event, ...moved, ScrollState.Scroll);
    this.#tellPlace();
    if (view.has('onScrollEdge')) this.#tellEdge();
    if ('onscrollend' in this.#element) return;
    clearTimeout(this.#endTimer);
    this.#endTimer = setTimeout(() => this.#onScrollEnd(), SCROLL_END_MS);
  }

  #onScrollEnd(): void {
    clearTimeout(this.#endTimer);
    this.#isMoving = false;
    this.#lazy?.scrollEnded();
    for (const event of ['onScrollEnd', 'onScrollStop']) this.#view.emit(event);
  }

  #tellEdge(): void {
    // These are the members that a device gives for the left and the right.
    const [start, end] = this.#axis.isHorizontal ? [Edge.Center, Edge.Baseline] : [Edge.Top, Edge.Bottom];
    const edge = this.#axis.offsetOf(this.#element) <= 0 ? start : this.#isAtEnd && end;
    this.#tell('onScrollEdge', edge !== false && String(edge), edge);
  }

  #tellScroller(): void {
    const [{ xOffset, yOffset }, scale] = [this.#position, this.#lazy?.scale ?? 1];
    this.#wasAtEnd = this.#isAtEnd;
    this.#view.send('scrolled', { xOffset: xOffset / scale, yOffset: yOffset / scale }, this.#wasAtEnd);
  }

  #tellPlace(): void {
    const [view, axis, element, isAtEnd] = [this.#view, this.#axis, this.#element, this.#isAtEnd];
    const [offset, size] = [axis.offsetOf(element), axis.viewSizeOf(element)];
    if (!size) return;
    const { built, count } = itemsOf(view);
    // The last row may be built, or more may be added, with no scrolling.
    if (isAtEnd !== this.#wasAtEnd) this.#tellScroller();
    this.#tell('onReachStart', offset <= 0);
    // It is at a new end when items have been added and still fit.
    this.#tell('onReachEnd', isAtEnd && String(count));
    if (!view.has('onScrollIndex')) return;
    const isInView = ([item]: [View, number]): boolean => {
      const [start, end] = axis.spanOf(item.element, element);
      return end > offset && start < offset + size && !item.element.hidden;
    };
    const [first, last] = [built.find(isInView)?.[1] ?? -1, built.findLast(isInView)?.[1] ?? -1];
    // After a jump, the rows in view are still being built.
    if (first >= 0 || !count)
      this.#tell('onScrollIndex', `${first} ${last}`, first, last, Math.floor((first + last) / 2));
  }

  #tell(event: string, state: string | boolean, ...args: unknown[]): void {
    if (state && this.#told.get(event) !== String(state)) this.#view.emit(event, ...args);
    this.#told.set(event, String(state));
  }
}
