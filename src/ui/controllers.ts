/** The objects that pages construct and hand to built-in components. They live in the worker. */

import { Controller } from './controller.ts';

type Offset = number | string;

interface ScrollPosition {
  xOffset: number;
  yOffset: number;
}

export class Scroller extends Controller {
  #position: ScrollPosition = { xOffset: 0, yOffset: 0 };
  #isAtEnd = false;

  override hear(event: string, args: unknown[]): void {
    if (event === 'scrolled') [this.#position, this.#isAtEnd] = args as [ScrollPosition, boolean];
  }

  /** As last reported by the page, so a scroll that has just been asked for does not show yet. */
  currentOffset(): ScrollPosition {
    return { ...this.#position };
  }

  isAtEnd(): boolean {
    return this.#isAtEnd;
  }

  scrollTo(options: { xOffset: Offset; yOffset: Offset; animation?: unknown }): void {
    this.controlled?.command('scrollTo', [options.xOffset, options.yOffset, Boolean(options.animation)]);
  }

  scrollBy(dx: Offset, dy: Offset): void {
    this.controlled?.command('scrollBy', [dx, dy]);
  }

  scrollEdge(edge: number): void {
    this.controlled?.command('scrollEdge', [edge]);
  }

  scrollPage(options: { next: boolean }): void {
    this.controlled?.command('scrollPage', [options.next]);
  }

  scrollToIndex(index: number, smooth?: boolean, align?: number): void {
    this.controlled?.command('scrollToIndex', [index, smooth, align]);
  }
}

export class ListScroller extends Scroller {
  /** One for each call of `closeAllSwipeActions` that the page has not answered. */
  readonly #onClosed: ((() => void) | undefined)[] = [];

  override hear(event: string, args: unknown[]): void {
    super.hear(event, args);
    if (event === 'swipeActionsClosed') this.#onClosed.shift()?.();
  }

  closeAllSwipeActions(options?: { onFinish?(): void }): void {
    if (!this.controlled) return;
    this.#onClosed.push(options?.onFinish);
    this.controlled.command('closeAllSwipeActions', []);
  }
}

export class TextInputController extends Controller {
  caretPosition(position: number): void {
    this.setTextSelection(position, position);
  }

  setTextSelection(start: number, end: number): void {
    this.controlled?.command('select', [start, end]);
  }

  stopEditing(): void {
    this.controlled?.command('stopEditing', []);
  }
}

export class TextAreaController extends TextInputController {}

export class SearchController extends TextInputController {}

export class TabsController extends Controller {
  changeIndex(index: number): void {
    this.controlled?.command('changeIndex', [index]);
  }
}

export class SwiperController extends TabsController {
  showNext(): void {
    this.controlled?.command('step', [1]);
  }

  showPrevious(): void {
    this.controlled?.command('step', [-1]);
  }

  /** `animation` is a boolean or a `SwiperAnimationMode`. */
  override changeIndex(index: number, animation?: boolean | number): void {
    this.controlled?.command('changeIndex', [index, animation]);
  }

  finishAnimation(callback?: () => void): void {
    this.controlled?.command('finishAnimation', []);
    callback?.();
  }
}
