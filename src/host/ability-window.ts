/** An ability's place in the container. It has no styles of its own, so the page decides how windows are laid out. */
export class WindowElement {
  readonly #element: HTMLElement;

  constructor(container: HTMLElement, { id, name }: { id: string; name: string }, onActivate: () => void) {
    this.#element = container.ownerDocument.createElement('section');
    Object.assign(this.#element.dataset, { ability: name, instance: id });
    this.#element.setAttribute('aria-label', name);
    this.#element.addEventListener('pointerdown', onActivate);
    this.#element.addEventListener('focusin', onActivate);
    container.appendChild(this.#element);
  }

  setForeground(inFront: boolean): void {
    this.#element.toggleAttribute('data-foreground', inFront);
  }

  remove(): void {
    this.#element.remove();
  }
}
