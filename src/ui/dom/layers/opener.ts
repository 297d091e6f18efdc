/** Where the focus goes back to when a layer closes. */

import { focusNear, placesOf, type WindowPlace } from '../window/places.ts';

const SCREENS = '[data-screen]';

/** What had the focus in a window when a layer opened. It may have gone by when that closes. */
export class Opener {
  readonly element: HTMLElement | null;
  readonly #overlay: Element;
  readonly #places: WindowPlace[];

  constructor(overlay: Element) {
    const focused = focusedNear(overlay) as HTMLElement | null;
    const screen = focused?.closest(SCREENS);
    this.#overlay = overlay;
    this.element = overlay.closest('.ark-window')?.contains(focused) ? focused : null;
    // After a click or a tap, focusing a neighbour could only surprise, as by opening a phone's keyboard.
    this.#places = screen && this.element?.matches(':focus-visible') ? placesOf(this.element, screen) : [];
  }

  /** Focuses it, else what stands in its place, else the screen on top. `closed` is the layer's element. */
  refocus(closed: Element): void {
    const isLost = (): boolean => {
      const focused = focusedNear(this.#overlay);
      if (!focused || focused === document.body) return true;
      // What this frame has hidden keeps the focus until the browser next renders.
      return !isDrawn(focused) || focused.matches(SCREENS) || closed.contains(focused);
    };
    const focusOwn = (): void => this.element?.focus({ preventScroll: true });
    // At once, so that a layer which opens in the same frame has it as its own opener.
    focusOwn();
    // The rest of the frame may remove or cover it, or give the focus to something else.
    queueMicrotask(() => {
      if (isLost()) focusOwn();
      if (isLost()) focusNear(this.#places);
      if (isLost()) this.#topScreen()?.focus({ preventScroll: true });
    });
  }

  #topScreen(): HTMLElement | undefined {
    const top = [...(this.#overlay.parentElement?.querySelectorAll<HTMLElement>(SCREENS) ?? [])].findLast(isDrawn);
    if (top && !top.hasAttribute('tabindex')) top.tabIndex = -1;
    return top;
  }
}

/** The focused element of the document or shadow tree that `element` is in. */
export function focusedNear(element: Element): Element | null {
  return (element.getRootNode() as Document | ShadowRoot).activeElement ?? null;
}

export function isDrawn(element: Element): boolean {
  return !element.closest('[hidden], [inert]') && (element.checkVisibility?.({ visibilityProperty: true }) ?? true);
}
