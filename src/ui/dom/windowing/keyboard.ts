/** Keeps a lazy list usable by keyboard, although the row that has the focus may be dropped. */

import { isControl } from '../elements.ts';

export class ListKeyboard {
  readonly #list: HTMLElement;
  #focused: Element | null = null;

  /** `jump` is for Home and End. The browser would glide towards where the end was estimated to be at the start. */
  constructor(list: HTMLElement, jump: (toEnd: boolean) => void) {
    this.#list = list;
    if (!list.hasAttribute('tabindex')) list.tabIndex = 0;
    list.addEventListener('keydown', (event) => {
      const target = event.target as HTMLElement;
      const isTyping = isControl(target) && !target.matches('button, [type=checkbox], [type=radio]');
      if (!['Home', 'End'].includes(event.key) || event.defaultPrevented) return;
      if (isTyping || list.matches('[data-locked]')) return;
      event.preventDefault();
      jump(event.key === 'End');
    });
  }

  /** Keys scroll what has the focus, so the list takes it from a row that has been dropped. */
  keepFocus(): void {
    const isLost = this.#focused?.isConnected === false && document.activeElement === document.body;
    if (isLost) this.#list.focus({ preventScroll: true });
    this.#focused = this.#list.querySelector(':focus');
  }
}
