import { itemsOf, type View } from '../component.ts';
import { button } from '../elements.ts';
import { placeChildren } from '../place-children.ts';
import { clamp, number } from '../values.ts';

const STEPS: Record<string, number> = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

/** What Tabs and Swiper share: which child shows, and a strip with a button for each. */
export class Pager {
  readonly #view: View;
  readonly #strip: HTMLElement;
  readonly #redraw: () => void;
  readonly #buttons: HTMLButtonElement[] = [];
  readonly #concealed = new WeakSet<View>();
  #wanted = 0;

  constructor(view: View, strip: HTMLElement, redraw: () => void) {
    this.#view = view;
    this.#strip = strip;
    this.#redraw = redraw;
    strip.setAttribute('role', 'tablist');
    strip.addEventListener('keydown', (event) => {
      if (!(event.key in STEPS)) return;
      event.preventDefault();
      this.step(STEPS[event.key], true);
      this.#buttons[this.index]?.focus();
    });
  }

  get count(): number {
    return itemsOf(this.#view).length;
  }

  get index(): number {
    return clamp(this.#wanted, 0, this.count - 1);
  }

  /** Takes the index that the page's code gives. */
  follow(index: unknown): void {
    if (!this.#view.isAhead) this.#wanted = Math.trunc(number(index) ?? this.#wanted);
  }

  turnTo(given: unknown): void {
    const index = Math.trunc(number(given) ?? -1);
    if (index === this.index || index < 0 || index >= this.count) return;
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

  /** Brings the strip up to date, and gives its buttons. */
  drawStrip(): HTMLButtonElement[] {
    const { count, index: current } = this;
    const buttons = this.#buttons;
    while (buttons.length < count) buttons.push(this.#button(buttons.length));
    buttons.length = count;
    for (const [index, each] of buttons.entries()) {
      each.setAttribute('aria-selected', String(index === current));
      each.tabIndex = index === current ? 0 : -1;
    }
    placeChildren(this.#strip, buttons);
    return buttons;
  }

  #button(index: number): HTMLButtonElement {
    const element = button('ark-tab', () => {
      this.#view.emit('onTabBarClick', index);
      this.turnTo(index);
    });
    element.setAttribute('role', 'tab');
    return element;
  }
}
