export interface ItemView<Item> {
  readonly element: HTMLElement;
  draw(item: Item): void;
}

/** Keeps each item's element for as long as the item lasts, so that a redraw costs no click and no focus. */
export class KeyedList<Item, View extends ItemView<Item>> {
  views = new Map<unknown, View>();
  readonly #parent: HTMLElement;
  readonly #create: (item: Item) => View;
  readonly #keyOf: (item: Item) => unknown;

  constructor(parent: HTMLElement, create: (item: Item) => View, keyOf = (item: Item): unknown => item) {
    this.#parent = parent;
    this.#create = create;
    this.#keyOf = keyOf;
  }

  draw(items: Item[]): void {
    const before = this.views;
    this.views = new Map();
    for (const item of items) {
      const key = this.#keyOf(item);
      const view = before.get(key) ?? this.#create(item);
      this.views.set(key, view);
      view.draw(item);
    }
    for (const [key, { element }] of before) if (!this.views.has(key)) element.remove();
    let next = this.#parent.firstChild;
    for (const { element } of this.views.values()) {
      if (element === next) next = next.nextSibling;
      else this.#parent.insertBefore(element, next);
    }
  }
}
