/** What Scroll, List, Grid and WaterFlow share: their scroll bar, their events and the commands of a Scroller. */

import { BarState, Edge, ScrollAlign, ScrollState } from '../../enums.ts';
import { type Behaviour, type Component, elementsOf, itemsOf, type View } from '../component.ts';
import { flag } from '../look.ts';
import { placeChildren } from '../place-children.ts';
import { color, number, options, pick } from '../values.ts';

const AXES = {
  x: { side: 'left', far: 'right', offset: 'scrollLeft', size: 'clientWidth', extent: 'scrollWidth' },
  y: { side: 'top', far: 'bottom', offset: 'scrollTop', size: 'clientHeight', extent: 'scrollHeight' },
} as const;

/** Where there is no `scrollend` event, as in Safari before 26.2, a pause of this length ends a scroll. */
const SCROLL_END_MS = 150;

/** It grows with its content up to the room that there is, which inside another scrolling component has no limit. */
const CSS = `
  max-height: var(--ark-limit, var(--ark-height)); overflow: hidden auto;
  & > .ark { --ark-limit: none; }
  &[data-horizontal] { overflow: auto hidden; & > .ark { max-width: none; } }
  &[data-locked] { overflow: hidden; }`;

export function scrolling({ css, args, styles, accepts = [] }: Component): Component {
  return {
    css: `${CSS}${css}`,
    args,
    styles: {
      scrollBar: (state) => ({ 'scrollbar-width': state === BarState.Off ? 'none' : undefined }),
      scrollBarColor: (value) => ({ 'scrollbar-color': color(value) && `${color(value)} transparent` }),
      enableScrollInteraction: (isEnabled) => ({ '@data-locked': flag(isEnabled === false) }),
      ...styles,
    },
    uses: ['onScroll', 'onDidScroll', 'onScrollStart', 'onScrollStop', 'onScrollIndex', 'onReachStart', 'onReachEnd'],
    accepts: ['cachedCount', 'edgeEffect', 'nestedScroll', 'friction', 'scrollBarWidth', ...accepts],
    mount: (view) => new Scrolling(view),
  };
}

class Scrolling implements Behaviour {
  readonly #view: View;
  readonly #element: HTMLElement;
  #position = { xOffset: 0, yOffset: 0 };
  #isMoving = false;
  #endTimer: ReturnType<typeof setTimeout> | undefined;
  #isNew = true;
  /** For each event that tells of a state, the state that it last told of. */
  readonly #told = new Map<string, string>();

  readonly commands: Behaviour['commands'] = {
    scrollTo: (x, y, isSmooth) =>
      this.#element.scrollTo({ left: number(x), top: number(y), behavior: isSmooth ? 'smooth' : 'instant' }),
    scrollBy: (x, y) => this.#element.scrollBy(number(x) ?? 0, number(y) ?? 0),
    scrollEdge: (edge) => this.#moveBy((edge === Edge.Top || edge === Edge.Start ? -1 : 1) * this.#measure('extent')),
    scrollPage: (isNext) => this.#moveBy((isNext ? 1 : -1) * this.#measure('size')),
    scrollToIndex: (index, isSmooth, align) => this.#reveal(index, isSmooth === true, align),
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
    const start = this.#isNew && options(view.get('args')).initialIndex;
    this.#isNew = false;
    if (!start && !['onScrollIndex', 'onReachStart', 'onReachEnd'].some((event) => view.has(event))) return;
    // Nothing can be measured until the whole frame has been drawn.
    queueMicrotask(() => {
      if (start) this.#reveal(start, false, ScrollAlign.START);
      this.#tellPlace();
    });
  }

  get #axis(): (typeof AXES)['x' | 'y'] {
    return this.#element.hasAttribute('data-horizontal') ? AXES.x : AXES.y;
  }

  get #isAtEnd(): boolean {
    const isComplete = this.#view.children.every((child) => child.type !== 'More');
    return isComplete && this.#measure('offset') + this.#measure('size') >= this.#measure('extent') - 1;
  }

  #measure(what: 'offset' | 'size' | 'extent'): number {
    return this.#element[this.#axis[what]];
  }

  /** How far the item's start is past the start of what shows, and its end past the end. */
  #overhang(item: View): [start: number, end: number] {
    const [inner, outer] = [item.element.getBoundingClientRect(), this.#element.getBoundingClientRect()];
    const { side, far } = this.#axis;
    return [inner[side] - outer[side], inner[far] - outer[far]];
  }

  #moveBy(distance: number, isSmooth = false): void {
    this.#element.scrollBy({ [this.#axis.side]: distance, behavior: isSmooth ? 'smooth' : 'instant' });
  }

  #reveal(index: unknown, isSmooth: boolean, align: unknown): void {
    const item = itemsOf(this.#view)[number(index) ?? -1];
    if (!item) return;
    const [start, end] = this.#overhang(item);
    const distances = {
      [ScrollAlign.CENTER]: (start + end) / 2,
      [ScrollAlign.END]: end,
      [ScrollAlign.AUTO]: start < 0 ? start : Math.max(end, 0),
    };
    this.#moveBy(pick(distances, align) ?? start, isSmooth);
  }

  #onScroll(): void {
    const view = this.#view;
    const now = { xOffset: this.#element.scrollLeft, yOffset: this.#element.scrollTop };
    const [dx, dy] = [now.xOffset - this.#position.xOffset, now.yOffset - this.#position.yOffset];
    this.#position = now;
    view.send('scrolled', now, this.#isAtEnd);
    if (!this.#isMoving) view.emit('onScrollStart');
    this.#isMoving = true;
    const moved = view.type === 'Scroll' ? [dx, dy] : [dx + dy];
    for (const event of ['onScroll', 'onDidScroll']) view.emit(event, ...moved, ScrollState.Scroll);
    this.#tellPlace();
    if ('onscrollend' in this.#element) return;
    clearTimeout(this.#endTimer);
    this.#endTimer = setTimeout(() => this.#onScrollEnd(), SCROLL_END_MS);
  }

  #onScrollEnd(): void {
    clearTimeout(this.#endTimer);
    this.#isMoving = false;
    this.#view.emit('onScrollStop');
  }

  #tellPlace(): void {
    const size = this.#measure('size');
    if (!size) return;
    const items = itemsOf(this.#view);
    this.#tell('onReachStart', this.#measure('offset') <= 0);
    // It is at a new end when items have been added and still fit.
    this.#tell('onReachEnd', this.#isAtEnd && String(items.length));
    if (!this.#view.has('onScrollIndex')) return;
    const first = items.findIndex((item) => this.#overhang(item)[1] > -size);
    const last = items.findLastIndex((item) => this.#overhang(item)[0] < size);
    this.#tell('onScrollIndex', `${first} ${last}`, first, last, Math.floor((first + last) / 2));
  }

  #tell(event: string, state: string | boolean, ...args: unknown[]): void {
    if (state && this.#told.get(event) !== String(state)) this.#view.emit(event, ...args);
    this.#told.set(event, String(state));
  }
}
