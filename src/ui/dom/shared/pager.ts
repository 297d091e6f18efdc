import type { View } from '../component.ts';
import { button } from '../elements.ts';
import { placeChildren } from '../place-children.ts';
import { clamp, number } from '../values.ts';
import { itemsOf } from './items.ts';

const STEPS: Record<string, number> = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

/** What Tabs and Swiper share: which child shows, and a strip with a button for each. */
export class Pager {
  readonly #view: View;
  readonly #strip: HTMLElement;
  readonly #redraw: () => void;
  readonly #buttons: HTMLButtonElement[] = [];
  readonly #concealed = new WeakSet<View>();
  #wanted = 0;
  /** The index that the first button stands for. */
  #firstButton = 0;
  /** How many children at the end cannot be turned to, because they show beside an earlier one. */
  trailing = 0;

  constructor(view: View, strip: HTMLElement, redraw: () => void) {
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

  turnTo(given: unknown): void {
    const asked = Math.trunc(number(given) ?? -1);
    const index = Math.min(asked, Math.max(this.count - 1 - this.trailing, 0));
    if (index === this.index || asked < 0 || asked >= this.count) return;
    this.#wanted = index;
    this.#redraw();
    this.#view.emitChange({ $index: [index], onSelected: [index], onChange: [index] });
  }

  step(by: number, loops: boolean): void {
    this.turnTo(loops ? (this.index + by + this.count) % this.count : this.index + by);
  }

  /** Shows or hides a child. The worker is told, since Back and freezing go by it. */
  show(child: View, isShown: boolean): void {
    child.element.hidden = !isShown;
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
