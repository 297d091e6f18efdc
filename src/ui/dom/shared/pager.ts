import type { View } from '../component.ts';
import { button } from '../elements.ts';
import { placeChildren } from '../place-children.ts';
import { clamp, number } from '../values.ts';
import { itemsOf } from './items.ts';

const STEPS: Record<string, number> = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

/** How a turn is shown. */
export interface Turning {
  /** `by` is how many places the pages move, and undefined for a jump. */
  start(from: number, to: number, by: number | undefined): void;
  /** Follows the events of the change. */
  changed(to: number): void;
}

/** What Tabs and Swiper share: which child shows, and a strip with a button for each. */
export class Pager {
  readonly #view: View;
  readonly #strip: HTMLElement;
  readonly #redraw: () => void;
  readonly #turning: Turning;
  readonly #buttons: HTMLButtonElement[] = [];
  readonly #concealed = new WeakSet<View>();
  #wanted = 0;
  /** The index that the first button stands for. */
  #firstButton = 0;
  /** How many children at the end cannot be turned to, because they show beside an earlier one. */
  trailing = 0;

  constructor(view: View, strip: HTMLElement, redraw: () => void, turning: Turning) {
    this.#turning = turning;
    this.#view = view;
    this.#strip = strip;
    this.#redraw = redraw;
    strip.setAttribute('role', 'tablist');
    strip.addEventListener('keydown', (event) => {
      if (!(event.key in STEPS)) return;
      event.preventDefault();
      this.step(STEPS[event.key], true);
      this.#buttons[this.index - this.#firstButton]?.focus();
    });
  }

  get count(): number {
    return itemsOf(this.#view).count;
  }

  get index(): number {
    return clamp(this.#wanted, 0, this.count - 1 - this.trailing);
  }

  /** Takes the index that the page's code gives. */
  follow(index: unknown): void {
    if (!this.#view.isAhead) this.#wanted = Math.trunc(number(index) ?? this.#wanted);
  }

  /** `by` is given for a turn that may go round the end. */
  turnTo(given: unknown, isAnimated = true, by?: number): void {
    const [from, asked] = [this.index, Math.trunc(number(given) ?? -1)];
    const index = Math.min(asked, Math.max(this.count - 1 - this.trailing, 0));
    if (index === from || asked < 0 || asked >= this.count) return;
    this.#wanted = index;
    this.#redraw();
    this.#turning.start(from, index, isAnimated ? (by ?? index - from) : undefined);
    this.#view.emitChange({ $index: [index], onSelected: [index], onUnselected: [from], onChange: [index] });
    this.#turning.changed(index);
  }

  canStep(by: number, loops: boolean): boolean {
    return loops ? this.count > 1 : this.index + by >= 0 && this.index + by < this.count - this.trailing;
  }

  step(by: number, loops: boolean): void {
    this.turnTo(loops ? (this.index + by + this.count) % this.count : this.index + by, true, by);
  }

  /** The worker is told, since Back and freezing go by it. A child beside those that show is drawn, but concealed. */
  show(child: View, isShown: boolean, isBeside = false): void {
    child.element.hidden = !isShown && !isBeside;
    if (isShown !== this.#concealed.has(child)) return;
    if (isShown) this.#concealed.delete(child);
    else this.#concealed.add(child);
    child.send('concealed', !isShown);
  }

  /** Brings the strip up to date, with at most `limit` buttons around the current one. Gives each with its index. */
  drawStrip(limit = Number.POSITIVE_INFINITY): [button: HTMLButtonElement, index: number][] {
    const [current, count] = [this.index, Math.min(this.count, limit)];
    const buttons = this.#buttons;
    this.#firstButton = clamp(current - (count >> 1), 0, this.count - count);
    while (buttons.length < count) buttons.push(this.#button(buttons.length));
    buttons.length = count;
    for (const [place, each] of buttons.entries()) {
      const isCurrent = this.#firstButton + place === current;
      each.setAttribute('aria-selected', String(isCurrent));
      each.tabIndex = isCurrent ? 0 : -1;
    }
    placeChildren(this.#strip, buttons);
    return buttons.map((each, place) => [each, this.#firstButton + place]);
  }

  #button(place: number): HTMLButtonElement {
    const element = button('ark-tab', () => {
      const index = this.#firstButton + place;
      this.#view.emit('onTabBarClick', index);
      this.turnTo(index);
    });
    element.setAttribute('role', 'tab');
    return element;
  }
}
