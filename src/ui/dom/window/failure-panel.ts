import type { Failure } from '../../protocol.ts';
import { create, iconButton } from '../elements.ts';

export const MAX_FAILURES = 5;

interface FailureEntry {
  element: HTMLElement;
  counter: HTMLElement;
  count: number;
}

/** Lists the latest errors of an ability. It is empty, and takes no room, while there are none. */
export class FailurePanel {
  readonly element = create('div', 'ark-failures');
  readonly #entries = new Map<string, FailureEntry>();

  add(failure: Failure): void {
    const { message } = failure;
    const known = this.#entries.get(message);
    if (known) {
      known.counter.textContent = `×${++known.count}`;
      return;
    }
    const counter = create('span', 'ark-failure-count');
    const dismiss = iconButton('close', 'Dismiss error', () => this.#remove(message));
    this.#entries.set(message, { element: this.#show(failure, counter, dismiss), counter, count: 1 });
    const [oldest] = this.#entries.keys();
    if (this.#entries.size > MAX_FAILURES) this.#remove(oldest);
  }

  /** The reason for the ability's end, which cannot be dismissed. */
  addLast(failure: Failure): void {
    this.#remove(failure.message);
    this.#show(failure, create('span', 'ark-failure-count', 'Stopped'));
  }

  #show({ message, stack }: Failure, ...extras: HTMLElement[]): HTMLElement {
    const element = create('div', 'ark-failure', create('p', '', message), ...extras);
    element.setAttribute('role', 'alert');
    if (stack) element.append(create('details', '', create('summary', '', 'Stack trace'), create('pre', '', stack)));
    this.element.prepend(element);
    return element;
  }

  #remove(message: string): void {
    this.#entries.get(message)?.element.remove();
    this.#entries.delete(message);
  }
}
