import { ToolbarItemStatus } from '../../navigation/enums.ts';
import type { View } from '../component.ts';
import { button, create, setAttribute } from '../elements.ts';
import { placeChildren } from '../place-children.ts';
import { list, options, text } from '../values.ts';
import { fillOnce, picture } from './glyphs.ts';

/** The menus of a title bar, or the items of a toolbar: a builder's content, or a button for each `{ value, icon }`. */
export class BarItems {
  readonly element: HTMLElement;
  readonly #view: View;
  /** They last from one update to the next, so that the focus does. */
  readonly #buttons: HTMLButtonElement[] = [];
  #items: Record<string, unknown>[] = [];

  constructor(view: View, className: string) {
    this.#view = view;
    this.element = create('div', className);
  }

  /** Without `hasCaptions`, an item shows its text only if it has no icon. */
  show(content: unknown, hasCaptions: boolean): void {
    const slot = this.#view.slot(content);
    this.#items = list(content).map(options);
    const buttons = this.#items.map((_, index) => this.#drawItem(index, hasCaptions));
    placeChildren(this.element, slot ? [slot] : buttons);
    this.element.toggleAttribute('data-custom', slot !== undefined);
    this.element.hidden = !slot && !buttons.length;
  }

  #drawItem(index: number, hasCaptions: boolean): HTMLElement {
    const { value, icon, activeIcon, status, isEnabled } = this.#items[index];
    const [label, isActive] = [text(value) ?? '', status === ToolbarItemStatus.ACTIVE];
    const source = (isActive && activeIcon) || icon;
    this.#buttons[index] ??= button('ark-bar-item', () => this.#act(index));
    const element = this.#buttons[index];
    fillOnce(element, [source, label, hasCaptions], () =>
      hasCaptions ? [picture(source, ''), create('span', 'ark-caption', label)] : [picture(source, label)],
    );
    element.disabled = isEnabled === false || status === ToolbarItemStatus.DISABLED;
    setAttribute(element, 'aria-current', isActive ? 'true' : undefined);
    setAttribute(element, 'title', source && !hasCaptions ? label : undefined);
    return element;
  }

  #act(index: number): void {
    const event = text(options(this.#items[index]?.action).$event);
    if (event) this.#view.send(event);
  }
}
