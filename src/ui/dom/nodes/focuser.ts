import type { Component } from '../component.ts';
import { focusInto, mayTakeFocus } from '../shared/focusing.ts';

/** Draws nothing. It moves the focus within its window, for `focusControl` and the FocusController. */
export const Focuser: Component = {
  css: 'display: none;',
  mount({ element }) {
    const all = (selector: string): HTMLElement[] => [
      ...(element.closest('.ark-window')?.querySelectorAll<HTMLElement>(selector) ?? []),
    ];
    const requestFocus = (id: unknown): void => {
      const named = all('[data-id], [data-key]').filter(({ dataset }) => dataset.id === id || dataset.key === id);
      if (mayTakeFocus(element)) named.findLast(focusInto);
    };
    return {
      commands: {
        // After the frame, since the window restores the focus at its end.
        requestFocus: (id) => queueMicrotask(() => requestFocus(id)),
        clearFocus: () => queueMicrotask(() => all(':focus')[0]?.blur()),
      },
    };
  },
};
