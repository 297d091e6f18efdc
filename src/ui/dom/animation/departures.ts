/** Keeps an element in sight while its transition plays, although it has been removed or hidden. */

import { changeLook, type Look } from '../look.ts';
import { LEAVING } from '../place-children.ts';
import { focusNear, placesOf } from '../window/places.ts';
import { allOver } from './play.ts';

/** As on a device, it gives up its room at once. */
export const DEPARTURE_CSS = `
  .ark[data-pinned] {
    position: absolute !important; inset: var(--ark-pin) !important; grid-area: auto !important; margin: 0 !important;
    width: var(--ark-pin-width) !important; height: var(--ark-pin-height) !important; place-self: auto !important;
    max-width: none !important; max-height: none !important;
  }
  .ark[data-departing] { visibility: inherit !important; }`;

const underWay = new WeakMap<HTMLElement, Departure>();

export class Departure {
  readonly #element: HTMLElement;
  readonly #look: Look = { '@data-departing': '' };
  readonly #isRemoved: boolean;
  #animations: Animation[] = [];

  /** Make it before the frame, while the element is still in its place. */
  constructor(element: HTMLElement, fate: 'removed' | 'gone' | 'hidden') {
    this.#element = element;
    this.#isRemoved = fate === 'removed';
    if (this.#isRemoved) element.toggleAttribute(LEAVING, true);
    if (fate === 'hidden') return;
    const { width, height } = getComputedStyle(element);
    Object.assign(this.#look, {
      '@data-pinned': '',
      '--ark-pin': `${element.offsetTop}px auto auto ${element.offsetLeft}px`,
      '--ark-pin-width': width,
      '--ark-pin-height': height,
    });
  }

  /** An element that is shown again comes back the way it went. Returns whether it was on its way. */
  static turnBack(element: HTMLElement): boolean {
    const departure = underWay.get(element);
    if (!departure) return false;
    departure.#release();
    for (const animation of departure.#animations) animation.playbackRate = -1;
    return true;
  }

  /** Call this after the frame. */
  hold(): void {
    const element = this.#element;
    const screen = element.closest('[data-screen]');
    const hasFocus = element.matches(':focus-visible, :has(:focus-visible)');
    // One that is disabled is inert already, and has to stay so.
    if (!element.inert) this.#look['@inert'] = '';
    changeLook(element, {}, this.#look);
    underWay.set(element, this);
    if (!hasFocus || !screen) return;
    // What follows it would have taken its place, and so the keyboard's.
    const [own, ...outer] = placesOf(element, screen);
    focusNear(own ? [element.nextElementSibling ? { ...own, index: own.index + 1 } : own, ...outer] : []);
  }

  endAfter(animations: Animation[]): void {
    this.#animations = animations;
    allOver(animations).then(() => {
      if (this.#isRemoved) this.#element.remove();
      if (underWay.get(this.#element) === this) this.#release();
      for (const animation of animations) animation.cancel();
    });
  }

  #release(): void {
    underWay.delete(this.#element);
    changeLook(this.#element, this.#look, {});
  }
}
