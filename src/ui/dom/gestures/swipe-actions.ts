import { PanDirection } from '../../gestures/enums.ts';
import { SwipeActionState, SwipeEdgeEffect } from '../../lists/enums.ts';
import type { CallbackReference } from '../../protocol.ts';
import type { View } from '../component.ts';
import { create, setAttribute } from '../elements.ts';
import { flag } from '../look.ts';
import { placeChildren } from '../place-children.ts';
import { isAwayFrom } from '../shared/leaving.ts';
import { CLOSE_SWIPE_ACTIONS } from '../shared/list-items.ts';
import { length, number, options, pick } from '../values.ts';
import { bindDrag, type Drag, resisted } from './drag.ts';
import { FIELDS } from './native-drags.ts';
import type { PanDetails } from './pan.ts';

const ACTION_AREA_DISTANCE = 56;
/** The share of the actions' size by which a drag opens or closes them, and the speed at which any drag does. */
const THRESHOLD = 0.25;
const FLING_SPEED = 1200;
const SPRING_LIMIT = 80;

const ARROWS: Record<string, [x: number, y: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

type Side = 'start' | 'end';
export const SIDES: Side[] = ['start', 'end'];

/** An offset is positive towards the end, where it uncovers the actions of the start. */
const signOf = (side: Side): number => (side === 'start' ? 1 : -1);
const sideAt = (offset: number): Side => (offset > 0 ? 'start' : 'end');

/** One ListItem's swipe actions. They are always in the page, so that Tab and a screen reader come to them. */
export class SwipeActions implements Drag {
  readonly #view: View;
  readonly #signal: AbortSignal;
  /** A pane is as large as what is uncovered, and its one child is as large as the actions. */
  readonly #panes = { start: paneFor('start'), end: paneFor('end') };
  #offset = 0;
  #offsetAtStart = 0;
  #open: Side | undefined;
  /** The side whose action area the item has been dragged into. */
  #armed: Side | undefined;
  /** Ends the listeners that close it. */
  #whileOpen: AbortController | undefined;

  constructor(view: View, signal: AbortSignal) {
    this.#view = view;
    this.#signal = signal;
    const { element } = view;
    bindDrag(view, signal, this);
    element.addEventListener('keydown', (event) => this.#onKey(event), { signal });
    element.addEventListener('click', (event) => this.#onClick(event), { signal, capture: true });
    for (const side of SIDES)
      this.#panes[side].addEventListener('focusin', () => this.#open === side || this.#rest(side));
    // Placing the item's children removes whatever else is in its element.
    const observer = new MutationObserver(() => this.#placePanes());
    observer.observe(element, { childList: true });
    signal.addEventListener('abort', () => {
      observer.disconnect();
      this.#whileOpen?.abort();
      if (view.signal.aborted) return;
      this.#show(0);
      for (const side of SIDES) this.#panes[side].remove();
    });
  }

  update(changed: ReadonlySet<string>): void {
    if (!changed.has('swipeAction')) return;
    for (const side of SIDES) {
      const slot = this.#view.slot(this.#given[side]);
      placeChildren(this.#panes[side].children[0], slot ? [slot] : []);
    }
    this.#placePanes();
    if (this.#open && !this.#hasActions(this.#open)) this.#rest(undefined);
  }

  directionFor(): number {
    if (!SIDES.some((side) => this.#has(side))) return PanDirection.None;
    return this.#isVertical ? PanDirection.Vertical : PanDirection.Horizontal;
  }

  start(): void {
    this.#offsetAtStart = this.#offset;
    this.#view.element.toggleAttribute('data-dragged', true);
  }

  move({ offsetX, offsetY }: PanDetails): void {
    const wanted = this.#offsetAtStart + this.#along(offsetX, offsetY);
    const side = sideAt(wanted);
    const [distance, size, area] = [Math.abs(wanted), this.#sizeOf(side), this.#actionAreaOf(side)];
    const isStiff = this.#given.edgeEffect === SwipeEdgeEffect.None || !this.#has(side);
    const excess = Math.max(distance - size, 0);
    const beyond = isStiff ? 0 : area ? excess : resisted(excess, SPRING_LIMIT);
    this.#show(signOf(side) * (distance - excess + beyond));
    this.#arm(area && beyond > area ? side : undefined);
  }

  end(details?: PanDetails): void {
    const [side, armed] = [sideAt(this.#offset), this.#armed];
    this.#view.element.removeAttribute('data-dragged');
    if (!details || armed) {
      this.#arm(undefined);
      if (details && armed) this.#act(armed);
      else this.#rest(this.#open);
      return;
    }
    const speed = signOf(side) * this.#along(details.velocityX, details.velocityY);
    const share = Math.abs(this.#offset) / this.#sizeOf(side);
    const opens = Math.abs(speed) > FLING_SPEED ? speed > 0 : share > (this.#open === side ? 1 - THRESHOLD : THRESHOLD);
    this.#rest(opens && this.#offset && this.#hasActions(side) ? side : undefined);
  }

  get #given(): Record<string, unknown> {
    return options(this.#view.get('swipeAction'));
  }

  get #list(): Element | null {
    return this.#view.element.closest('.ark-List');
  }

  get #isVertical(): boolean {
    return this.#list?.hasAttribute('data-horizontal') === true;
  }

  #along(x: number, y: number): number {
    return this.#isVertical ? y : getComputedStyle(this.#view.element).direction === 'rtl' ? -x : x;
  }

  #has(side: Side): boolean {
    return this.#hasActions(side) || Boolean(options(this.#given[side]).onAction);
  }

  #hasActions(side: Side): boolean {
    return this.#view.slot(this.#given[side]) !== undefined;
  }

  #sizeOf(side: Side): number {
    const actions = this.#panes[side].children[0] as HTMLElement;
    return this.#isVertical ? actions.offsetHeight : actions.offsetWidth;
  }

  /** How far beyond its actions the item has to go for `onAction`. It is 0 where there is no such area. */
  #actionAreaOf(side: Side): number {
    const { onAction, actionAreaDistance } = options(this.#given[side]);
    const { offsetWidth, offsetHeight } = this.#view.element;
    const whole = this.#isVertical ? offsetHeight : offsetWidth;
    const area = number(length(actionAreaDistance, (percent) => `${(whole * percent) / 100}`)) ?? ACTION_AREA_DISTANCE;
    return onAction && area > 0 && area < whole - this.#sizeOf(side) ? area : 0;
  }

  #placePanes(): void {
    for (const side of SIDES) {
      const pane = this.#panes[side];
      if (!this.#hasActions(side)) pane.remove();
      else if (!pane.parentNode) this.#view.element.append(pane);
    }
  }

  #call(holder: unknown, callback: string, ...args: unknown[]): void {
    const { $event } = options(options(holder)[callback]) as Partial<CallbackReference>;
    if ($event) this.#view.send($event, ...args);
  }

  #show(offset: number): void {
    if (offset === this.#offset) return;
    const { element } = this.#view;
    const shift = this.#isVertical ? `0, ${offset}px` : `${this.#along(offset, 0)}px`;
    this.#offset = offset || 0;
    setAttribute(element, 'data-swiped', flag(offset));
    element.style.setProperty('--ark-swipe', `translate(${shift})`);
    for (const side of SIDES) {
      this.#panes[side].style.setProperty('--ark-uncovered', `${Math.max(offset * signOf(side), 0)}px`);
    }
    this.#call(this.#given, 'onOffsetChange', this.#offset);
  }

  #arm(side: Side | undefined): void {
    if (side === this.#armed) return;
    if (this.#armed) this.#call(this.#given[this.#armed], 'onExitActionArea');
    if (side) this.#call(this.#given[side], 'onEnterActionArea');
    this.#armed = side;
  }

  #act(side: Side): void {
    this.#call(this.#given[side], 'onStateChange', SwipeActionState.ACTIONING);
    this.#call(this.#given[side], 'onAction');
    this.#open = side;
    this.#rest(undefined);
  }

  /** Comes to rest with the actions of one side open, or of none. */
  #rest(side: Side | undefined): void {
    const before = this.#open;
    this.#whileOpen?.abort();
    if (side) this.#list?.dispatchEvent(new Event(CLOSE_SWIPE_ACTIONS));
    this.#open = side;
    this.#show(side ? signOf(side) * this.#sizeOf(side) : 0);
    if (before && before !== side) this.#call(this.#given[before], 'onStateChange', SwipeActionState.COLLAPSED);
    if (side && before !== side) this.#call(this.#given[side], 'onStateChange', SwipeActionState.EXPANDED);
    if (side && !this.#signal.aborted) this.#closeWhenLeft();
  }

  #closeWhenLeft(): void {
    const { element } = this.#view;
    this.#whileOpen = new AbortController();
    const listening = { signal: this.#whileOpen.signal, capture: true };
    const close = (): void => this.#rest(undefined);
    for (const name of ['pointerdown', 'focusin', 'wheel']) {
      addEventListener(name, (event) => isAwayFrom(element, event) && close(), listening);
    }
    this.#list?.addEventListener(CLOSE_SWIPE_ACTIONS, close, listening);
    // Moving the focus to an action may scroll the list.
    this.#list?.addEventListener('scroll', () => element.querySelector(':focus-visible') || close(), listening);
  }

  /** A click on the item only closes it. One on an action does that too, or a reused item would come back open. */
  #onClick(event: MouseEvent): void {
    if (!this.#open) return;
    if (!this.#panes[this.#open].contains(event.target as Node)) {
      event.stopPropagation();
      event.preventDefault();
    }
    this.#rest(undefined);
  }

  /** An arrow moves the item a step as a finger would: to its actions, then to `onAction`, or back. */
  #onKey(event: KeyboardEvent): void {
    const step = this.#along(...(pick(ARROWS, event.key) ?? [0, 0]));
    const side = sideAt(step);
    const hasModifier = event.altKey || event.ctrlKey || event.metaKey;
    if (event.defaultPrevented || event.repeat || hasModifier || (event.target as Element).matches(FIELDS)) return;
    if (this.#open && (event.key === 'Escape' || (step && side !== this.#open))) this.#rest(undefined);
    else if (step && !this.#open && this.#hasActions(side)) this.#rest(side);
    else if (step && this.#actionAreaOf(side)) this.#act(side);
    else return;
    event.preventDefault();
  }
}

function paneFor(side: Side): HTMLElement {
  return create('div', `ark-swipe-pane ark-swipe-${side}`, create('div', ''));
}
