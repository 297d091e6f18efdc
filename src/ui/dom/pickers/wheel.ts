import { claim, create, setAttribute } from '../elements.ts';
import { fillOnce, picture } from '../shared/glyphs.ts';
import { keepFromSelecting } from '../shared/selection.ts';
import { takenPresses } from '../shared/taken-presses.ts';
import { clamp } from '../values.ts';

export interface WheelItem {
  text: string;
  icon?: unknown;
}

/** What one wheel shows. */
export interface WheelState {
  label: string;
  items: WheelItem[];
  index: number;
  loops: boolean;
  /** A CSS length. Without one, the wheels share the room. */
  width?: string;
}

export interface WheelListener {
  /** An item has come to the middle, and may yet be dragged on. */
  entered(index: number): void;
  /** The user has let go, perhaps at the item where the wheel was. */
  stopped(index: number): void;
}

/** How many rows are drawn on each side of the middle. Two show, and a third slides in. */
const REACH = 3;
const KEY_STEPS: Record<string, number> = { ArrowUp: -1, ArrowDown: 1, PageUp: -5, PageDown: 5 };
/** A press that moves less than this many pixels is a click. */
const SLOP = 4;
/** One that first goes this far sideways is left to what lies around the wheel, such as a Swiper. */
const SIDEWAYS_SLOP = 8;
/** A wheel that is flung runs on as far as this many milliseconds at its last speed would take it. */
const FLING_MS = 120;
/** A pointer that has rested this long has no speed. */
const REST_MS = 60;
/** In this time, a gliding wheel covers about two thirds of the way that is left. */
const GLIDE_MS = 60;
/** How far a touchpad scrolls for one item. */
const SCROLL_STEP = 40;
/** Keys that come within this time of each other spell one word. */
const TYPING_MS = 1000;

interface Drag {
  press: PointerEvent;
  startPosition: number;
  rowHeight: number;
  /** The place of the row that was pressed, until the pointer has moved. */
  pressed: number | undefined;
  /** In items a millisecond. */
  speed: number;
  movedAt: number;
}

/**
 * One column of a picker. A choice counts at once, and the rows then glide to it. Places count items, and run on past
 * the ends of a wheel that loops.
 */
export class Wheel {
  readonly element: HTMLElement;
  readonly #listener: WheelListener;
  readonly #rows = Array.from({ length: 2 * REACH + 1 }, () => create('div', 'ark-wheel-row'));
  #state: WheelState = { label: '', items: [], index: 0, loops: false };
  /** The place that is chosen, and the one that is drawn in the middle. */
  #target = 0;
  #position = 0;
  #glide = 0;
  #drag: Drag | undefined;
  #scrolled = 0;
  #typed = { word: '', at: 0 };

  constructor(listener: WheelListener) {
    const rows = create('div', 'ark-wheel-rows', ...this.#rows);
    const element = create('div', 'ark-wheel', rows);
    this.element = element;
    this.#listener = listener;
    rows.setAttribute('aria-hidden', 'true');
    element.setAttribute('role', 'spinbutton');
    element.tabIndex = 0;
    // A drag ends in a click too, which is not meant for what lies around the wheel.
    element.addEventListener('click', claim);
    element.addEventListener('keydown', (event) => this.#onKey(event));
    element.addEventListener('wheel', (event) => this.#onScroll(event), { passive: false });
    element.addEventListener('pointerdown', (event) => this.#onPress(event));
    element.addEventListener('pointermove', (event) => this.#onMove(event));
    element.addEventListener('pointerup', (event) => this.#onRelease(event));
    element.addEventListener('lostpointercapture', (event) => this.#onRelease(event));
  }

  show(state: WheelState): void {
    const { label, items, index, width } = state;
    const isInPlace = items.length === this.#state.items.length && state.loops === this.#state.loops;
    this.#state = state;
    if (!isInPlace || index !== this.#indexAt(this.#target)) [this.#target, this.#position] = [index, index];
    const aria = { label, valuemin: 0, valuemax: items.length - 1, valuenow: index, valuetext: items[index]?.text };
    for (const [name, value] of Object.entries(aria)) setAttribute(this.element, `aria-${name}`, value);
    this.element.style.flex = width ? `0 1 ${width}` : '';
    this.#draw();
  }

  get #loops(): boolean {
    return this.#state.loops && this.#state.items.length > 1;
  }

  #indexAt(place: number): number {
    const { length } = this.#state.items;
    return this.#loops ? ((place % length) + length) % length : place;
  }

  #within(place: number): number {
    return this.#loops ? place : clamp(place, 0, this.#state.items.length - 1);
  }

  #draw(): void {
    for (const [order, row] of this.#rows.entries()) {
      const place = Math.round(this.#position) + order - REACH;
      const item = this.#state.items[this.#indexAt(place)];
      fillOnce(row, item, () => (item ? [picture(item.icon, '', false), create('span', '', item.text)] : []));
      row.dataset.rank = String(Math.min(Math.abs(order - REACH), 2));
      row.style.setProperty('--ark-distance', String(place - this.#position));
    }
  }

  #turnTo(place: number): void {
    if (!this.#state.items.length) return;
    const entered = this.#indexAt(this.#drag ? Math.round(this.#position) : this.#target);
    this.#drag = undefined;
    this.#target = this.#within(place);
    const index = this.#indexAt(this.#target);
    if (index !== entered) this.#listener.entered(index);
    this.#listener.stopped(index);
    this.#glideFrom(performance.now());
  }

  #glideFrom(before: number): void {
    cancelAnimationFrame(this.#glide);
    const isThere = Math.abs(this.#target - this.#position) < 0.01;
    if (isThere || matchMedia('(prefers-reduced-motion: reduce)').matches) this.#position = this.#target;
    this.#draw();
    if (this.#position === this.#target) return;
    this.#glide = requestAnimationFrame((now) => {
      this.#position += (this.#target - this.#position) * (1 - Math.exp(Math.min(before - now, 0) / GLIDE_MS));
      this.#glideFrom(now);
    });
  }

  #onKey(event: KeyboardEvent): void {
    const { key, timeStamp } = event;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const first = this.#target - this.#indexAt(this.#target);
    if (Object.hasOwn(KEY_STEPS, key)) this.#turnTo(this.#target + KEY_STEPS[key]);
    else if (key === 'Home') this.#turnTo(first);
    else if (key === 'End') this.#turnTo(first + this.#state.items.length - 1);
    else if (/^\S$/u.test(key)) this.#turnTo(first + this.#findTyped(key, timeStamp));
    else return;
    event.preventDefault();
  }

  /** The item that the word being typed spells or starts, or else the one that is chosen. */
  #findTyped(key: string, at: number): number {
    const texts = this.#state.items.map(({ text }) => text.toLowerCase());
    const find = (word: string): number => {
      const exact = texts.findIndex((text) => text === word || text === `0${word}`);
      return exact < 0 ? texts.findIndex((text) => text.startsWith(word)) : exact;
    };
    const longer = (at - this.#typed.at < TYPING_MS ? this.#typed.word : '') + key.toLowerCase();
    const word = find(longer) < 0 ? key.toLowerCase() : longer;
    this.#typed = { word, at };
    return find(word) < 0 ? this.#indexAt(this.#target) : find(word);
  }

  #onScroll(event: WheelEvent): void {
    const step = Math.sign(event.deltaY);
    // At its end, it leaves the scrolling to the page.
    if (event.ctrlKey || this.#drag || this.#within(this.#target + step) === this.#target) return;
    event.preventDefault();
    this.#scrolled += event.deltaMode ? step * SCROLL_STEP : event.deltaY;
    if (Math.abs(this.#scrolled) < SCROLL_STEP) return;
    this.#scrolled = 0;
    this.#turnTo(this.#target + step);
  }

  #onPress(press: PointerEvent): void {
    const { button, pointerId, target, timeStamp } = press;
    if (button || this.#drag) return;
    const order = this.#rows.findIndex((row) => row.contains(target as Node));
    cancelAnimationFrame(this.#glide);
    keepFromSelecting(press);
    this.element.setPointerCapture(pointerId);
    this.#drag = {
      press,
      startPosition: this.#position,
      rowHeight: this.#rows[REACH + 1].offsetHeight || SCROLL_STEP,
      pressed: order < 0 ? this.#target : Math.round(this.#position) + order - REACH,
      speed: 0,
      movedAt: timeStamp,
    };
  }

  #onMove({ pointerId, clientX, clientY, timeStamp }: PointerEvent): void {
    const drag = this.#drag;
    if (drag?.press.pointerId !== pointerId) return;
    const [sideways, up] = [Math.abs(clientX - drag.press.clientX), drag.press.clientY - clientY];
    if (drag.pressed !== undefined && Math.abs(up) < Math.max(SLOP, sideways)) {
      if (sideways >= SIDEWAYS_SLOP) this.#letGo();
      return;
    }
    takenPresses.add(drag.press);
    const before = this.#position;
    this.#position = this.#within(drag.startPosition + up / drag.rowHeight);
    drag.speed = (drag.speed + (this.#position - before) / Math.max(timeStamp - drag.movedAt, 8)) / 2;
    drag.movedAt = timeStamp;
    drag.pressed = undefined;
    this.#draw();
    const middle = Math.round(this.#position);
    if (middle !== Math.round(before)) this.#listener.entered(this.#indexAt(middle));
  }

  #letGo(): void {
    this.#drag = undefined;
    this.#glideFrom(performance.now());
  }

  #onRelease({ type, pointerId, timeStamp }: PointerEvent): void {
    const drag = this.#drag;
    if (drag?.press.pointerId !== pointerId) return;
    const fling = timeStamp - drag.movedAt < REST_MS ? drag.speed * FLING_MS : 0;
    // A drag that the browser has cancelled chooses nothing.
    this.#turnTo(type === 'pointerup' ? (drag.pressed ?? Math.round(this.#position + fling)) : this.#target);
  }
}
