/** The nodes that are not ArkUI components, and that any page can have. */

import type { Component } from './component.ts';
import { LAYERS_CSS, VIEWPORT_CSS } from './shared/areas.ts';

export const structure: Record<string, Component> = {
  Root: {
    css: `
      position: absolute; inset: 0; isolation: isolate;
      &[inert] { opacity: 0.5; & + * { display: none; } }
      & > :not(:last-child) { display: none; }`,
  },
  Overlay: {
    css: 'position: absolute; inset: 0; pointer-events: none; :where(&) > * { pointer-events: auto; }',
  },
  Page: {
    // A form, so that its radio groups do not mix with those of other pages and windows.
    tag: 'form',
    css: `position: absolute; inset: 0; max-width: none; align-items: flex-start; ${VIEWPORT_CSS}`,
    args: () => ({ '@novalidate': '', '@autocomplete': 'off', '@data-screen': '' }),
    mount({ element }) {
      element.addEventListener('submit', (event) => event.preventDefault());
      return {};
    },
  },
  Wrapper: { css: LAYERS_CSS },
  Slot: { css: 'display: contents;' },
};
