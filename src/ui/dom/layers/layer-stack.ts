import { LEAVING } from '../place-children.ts';
import { focusedNear, type Opener } from './opener.ts';

/** What the stack needs to know of a dialog, a sheet, a popup or a menu. */
export interface StackedLayer {
  readonly element: HTMLElement;
  /** What lies under it cannot be used. */
  readonly isModal: boolean;
  opener: Opener | undefined;
  escape(): void;
}

const stacks = new WeakMap<Element, LayerStack>();

/**
 * The layers of one window. `showModal` would block the whole document, other windows included, so this makes inert
 * just what lies under the top modal layer.
 */
export class LayerStack {
  readonly #overlay: Element;
  readonly #root: Element;
  readonly #layers = new Set<StackedLayer>();
  /** A page may open under a dialog. */
  readonly #pageWatch = new MutationObserver(() => this.refresh());
  #blocked: Element[] = [];

  private constructor(overlay: Element) {
    this.#overlay = overlay;
    this.#root = overlay.previousElementSibling as Element;
  }

  static of(overlay: Element): LayerStack {
    const stack = stacks.get(overlay) ?? new LayerStack(overlay);
    stacks.set(overlay, stack);
    return stack;
  }

  /** From the lowest to the top. */
  get shown(): StackedLayer[] {
    const elements = [...this.#overlay.children];
    return [...this.#layers]
      .filter(({ element }) => !element.hidden)
      .sort((a, b) => elements.indexOf(a.element) - elements.indexOf(b.element));
  }

  /** The keyboard is in this window, or in none while this one is in front. */
  get hasKeyboard(): boolean {
    const window = this.#overlay.closest('.ark-window');
    const { activeElement, body } = document;
    if (window?.contains(focusedNear(this.#overlay))) return true;
    return activeElement === body && Boolean(window?.matches('[data-foreground], :only-of-type'));
  }

  add(layer: StackedLayer): void {
    this.#layers.add(layer);
    this.#pageWatch.observe(this.#root, { childList: true });
    document.addEventListener('keydown', this.#onKey);
  }

  remove(layer: StackedLayer): void {
    this.#layers.delete(layer);
    for (const other of this.#layers) {
      if (layer.element.contains(other.opener?.element ?? null)) other.opener = layer.opener;
    }
    this.refresh();
    if (this.#layers.size) return;
    this.#pageWatch.disconnect();
    document.removeEventListener('keydown', this.#onKey);
  }

  refresh(): void {
    const { shown } = this;
    const top = shown.findLastIndex(({ isModal }) => isModal);
    const blocked = top < 0 ? [] : [...this.#root.children, ...shown.slice(0, top).map(({ element }) => element)];
    for (const element of this.#blocked) {
      if (!blocked.includes(element) && !element.hasAttribute(LEAVING)) element.removeAttribute('inert');
    }
    for (const element of blocked) element.toggleAttribute('inert', true);
    this.#blocked = blocked;
  }

  readonly #onKey = (event: KeyboardEvent): void => {
    const top = this.shown.at(-1);
    if (event.key !== 'Escape' || event.isComposing || event.defaultPrevented || !top || !this.hasKeyboard) return;
    event.preventDefault();
    top.escape();
  };
}
