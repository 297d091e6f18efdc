const SCREENS = '.ark-Page, .ark-NavDestination';

export const FOCUS_CSS = `:is(${SCREENS}):focus { outline: none; }`;

const isShown = (element: Element): boolean => element.checkVisibility();

/** Keeps the keyboard's place in a window when pages and destinations come and go. */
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
    draw();
    if (!focused || !screen || isShown(focused)) return;
    // Where only a component has gone, the browser goes on from its place.
    if (!focused.isConnected && screen.isConnected) return;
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
