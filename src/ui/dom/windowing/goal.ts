/**
 * A place to scroll to. In a lazy list that takes more than one step: the row may have to be built first, and the end
 * of the content moves as estimates give way to real rows.
 */

import type { View } from '../component.ts';
import { alignedOffset } from '../shared/scrolling.ts';
import type { Ruler, Span } from './lines.ts';
import type { LoopWindow } from './loop-window.ts';

export type Target =
  /** Infinity is the end. */
  | { offset: number }
  /** A child that is in no lazy loop. */
  | { item: View; align: unknown }
  /** A row of the loop that starts with `head`. The index is less the loop's shift, so that it stays with its row. */
  | { head: View; index: number; align: unknown };

export class Goal {
  readonly #target: Target;
  /** A distance to go on by, once there. */
  further = 0;
  /** While this holds, the browser animates the scroll, and setting the offset would stop it. */
  isSmooth = false;
  /** The user's goal is for whatever scrolls the rows. The app's is only for a list that scrolls by itself. */
  isUsers = false;
  hasScrolled = false;

  constructor(target: Target) {
    this.#target = target;
  }

  /** The index that it aims at in this loop, if any. */
  rowIn({ loop }: LoopWindow): number | undefined {
    const target = this.#target;
    return 'head' in target && target.head === loop.head ? target.index + loop.shift : undefined;
  }

  /** The same, while that row has not been built. */
  missingRowIn(window: LoopWindow): number | undefined {
    const row = this.rowIn(window);
    return row !== undefined && (row < window.loop.start || row >= window.loop.end) ? row : undefined;
  }

  /** Scrolls as near as the built rows allow, and returns whether there is more to do. */
  pursue(windows: LoopWindow[], ruler: Ruler): boolean {
    const { axis, scroller } = ruler;
    if (this.#isGone(windows)) return false;
    if (this.isSmooth && this.hasScrolled) return true;
    // Rows that were added meanwhile are not run after, or a list that loads more at its end would never stop.
    if (this.hasScrolled && windows.some(({ hasGrown }) => hasGrown)) return false;
    if (windows.some((window) => this.missingRowIn(window) !== undefined)) {
      this.isSmooth = false;
      return true;
    }
    const [wanted, max] = [this.#offsetIn(windows, ruler), axis.maxOffsetOf(scroller)];
    const offset = Math.max(Math.min(wanted, max), 0);
    // A scroll that goes nowhere would never tell of its end.
    this.isSmooth &&= Math.abs(offset - axis.offsetOf(scroller)) >= 1;
    this.hasScrolled = true;
    // An image with no size of its own moves the end once more when it loads.
    const isEndKnown = (): boolean =>
      isComplete(windows) && [...scroller.querySelectorAll('img')].every(({ complete }) => complete);
    const isThere = !this.isSmooth && (wanted <= max || isEndKnown());
    axis.scrollTo(scroller, isThere ? offset + this.further : offset, this.isSmooth);
    return !isThere;
  }

  #isGone(windows: LoopWindow[]): boolean {
    const target = this.#target;
    if ('item' in target) return target.item.signal.aborted;
    return 'head' in target && !windows.some((window) => (this.rowIn(window) ?? Infinity) < window.loop.total);
  }

  #offsetIn(windows: LoopWindow[], ruler: Ruler): number {
    const [target, { axis, scroller }] = [this.#target, ruler];
    if ('offset' in target) return target.offset;
    const spanOfRow = (): Span => {
      const window = windows.find((each) => this.rowIn(each) !== undefined) as LoopWindow;
      return window.spanOf(this.rowIn(window) as number, ruler);
    };
    const span = 'item' in target ? axis.spanOf(target.item.element, scroller) : spanOfRow();
    return alignedOffset(span, target.align, axis.offsetOf(scroller), axis.viewSizeOf(scroller));
  }
}

/** Whether the very last row has been built. In a loop of groups, that takes the last group and its last row. */
export function isComplete(windows: LoopWindow[]): boolean {
  const outermost = windows.findLast(({ loop }) => loop.head.parent?.type !== 'ListItemGroup');
  return [outermost, windows.at(-1)].every((window) => !window || window.loop.end === window.loop.total);
}
