import { traverse } from '../shared/traversal.ts';

/** Browsers keep 50 entries for a tab and drop the oldest, which would be those of the sites that came before. */
const MAX_ENTRIES = 20;
const DEPTH = 'arkstageDepth';

/**
 * Keeps a number of entries in the session history, above the one with which the site was opened, so that the
 * browser's Back stays in the page. They all have the same URL, and each holds its depth as its state.
 */
export class HistoryEntries {
  readonly #onMove: (presses: number) => void;
  /** That of the current entry. */
  #depth = 0;
  /** That of the last entry which is known to be there still. */
  #deepest = 0;
  /** Where a traversal of our own is going. */
  #target: number | undefined;
  #hasGesture = false;

  /** `onMove` is called whenever `keep` may have work to do, with how often the user has just pressed Back. */
  constructor(onMove: (presses: number) => void) {
    this.#onMove = onMove;
    this.#startHere();
    window.addEventListener('popstate', () => this.#arrived());
    window.addEventListener('click', () => this.#clicked(), { capture: true });
    window.addEventListener('pageshow', ({ persisted }) => {
      if (!persisted) return;
      // The site that the user went to may have taken the place of the entries ahead.
      this.#startHere();
      onMove(0);
    });
  }

  /** Moves towards having `count` entries to go back through. Returns whether there is nothing left to wait for. */
  keep(count: number): boolean {
    if (this.#target !== undefined) return false;
    const wanted = Math.min(count, MAX_ENTRIES);
    // Chromium's Back skips all the entries of a page that adds one with no gesture since the last traversal. Going
    // forward to an old entry is safe, and with no entry at all there is nothing to lose.
    if (this.#hasGesture || !this.#deepest) {
      while (this.#depth < wanted) {
        this.#deepest = ++this.#depth;
        history.pushState({ [DEPTH]: this.#depth }, '');
      }
    }
    const target = Math.min(wanted, this.#deepest);
    if (target === this.#depth) return true;
    this.#target = target;
    traverse(target - this.#depth);
    return false;
  }

  /** After a reload, the current entry may be a deep one. */
  #startHere(): void {
    if (history.state?.[DEPTH] === undefined) history.replaceState({ ...history.state, [DEPTH]: 0 }, '');
    this.#depth = this.#deepest = history.state[DEPTH];
    this.#target = undefined;
    this.#hasGesture = false;
  }

  #arrived(): void {
    const depth: number | undefined = history.state?.[DEPTH];
    if (depth === undefined) {
      // Something else has added this entry, as a change of the URL's fragment does.
      this.#startHere();
      this.#onMove(0);
      return;
    }
    const presses = Math.max(Math.min(this.#depth, this.#target ?? this.#depth) - depth, 0);
    this.#depth = depth;
    this.#deepest = Math.max(this.#deepest, depth);
    this.#target = undefined;
    this.#hasGesture = false;
    this.#onMove(presses);
  }

  #clicked(): void {
    this.#hasGesture = true;
    // A press of Back can cancel a traversal forwards, and no event tells of that.
    if (this.#target !== undefined && this.#target > this.#depth) this.#target = undefined;
    this.#onMove(0);
  }
}
