import { create } from '../elements.ts';

/** A window shows one toast at a time, as a device does. */
export class Toast {
  readonly element = create('div', 'ark-toasts');
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor() {
    this.element.setAttribute('role', 'status');
  }

  show(message: string, ms: number): void {
    this.hide();
    this.element.append(create('div', 'ark-toast', message));
    this.#timer = setTimeout(() => this.hide(), ms);
  }

  hide(): void {
    clearTimeout(this.#timer);
    this.element.replaceChildren();
  }
}
