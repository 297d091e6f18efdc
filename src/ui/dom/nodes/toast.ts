import type { Component } from '../component.ts';
import { textOrChildren } from '../shared/running-text.ts';

const FADE_MS = 150;

/** The live region for toasts. It is there before the first, or a screen reader might not announce that one. */
export const Toasts: Component = {
  css: 'position: absolute; inset: auto 16px 48px; display: grid; place-items: end center; z-index: 1; pointer-events: none;',
  args: () => ({ '@role': 'status' }),
};

export const Toast: Component = {
  css: `
    grid-area: 1 / 1; padding: 8px 16px; border-radius: 18px; background: var(--ark-raised); box-shadow: 0 2px 16px #0004;
    font-size: 14px; white-space: pre-wrap; overflow-wrap: anywhere;`,
  mount: (view) => ({ ...textOrChildren(view), leave: () => view.element.animate?.({ opacity: 0 }, FADE_MS).finished }),
};
