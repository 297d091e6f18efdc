import { focusNear, placesOf } from './places.ts';

/** What covers a window's content, as a page or a destination does. */
const SCREENS = '[data-screen]';

export const FOCUS_CSS = `.ark${SCREENS}:focus { outline: none; }`;

/** Safari has `checkVisibility` only from 17.4. */
const isShown = (element: Element): boolean => element.checkVisibility?.() ?? element.getClientRects().length > 0;

/** Keeps the keyboard's place in a window when pages, destinations and components come and go. */
export class FocusKeeper {
  readonly #content: HTMLElement;
  /** Those that had the focus when they were covered. */
  #covered: HTMLElement[] = [];

  constructor(content: HTMLElement) {
    this.#content = content;
  }

  during(draw: () => void): void {
    const focused = this.#content.matches(':focus-within') ? this.#content.querySelector<HTMLElement>(':focus') : null;
    const screen = focused?.closest(SCREENS);
    // After a click or a tap, moving the focus could only surprise, as by opening a phone's keyboard.
    const places = screen && focused?.matches(':focus-visible') ? placesOf(focused, screen) : [];
    draw();
    if (!focused || !screen || isShown(focused)) return;
    if (!focused.isConnected && screen.isConnected) {
      focusNear(places);
      return;
    }
    this.#covered = [...this.#covered, focused].filter((each) => each.isConnected);
    const uncovered = this.#covered.findLast(isShown);
    this.#covered = this.#covered.filter((each) => !isShown(each));
    (uncovered ?? this.#topScreen())?.focus({ preventScroll: true });
  }

  #topScreen(): HTMLElement | undefined {
    const top = [...this.#content.querySelectorAll<HTMLElement>(SCREENS)].findLast(isShown);
    if (top && !top.hasAttribute('tabindex')) top.tabIndex = -1;
    return top;
  }
}
