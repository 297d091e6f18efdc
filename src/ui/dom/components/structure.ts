/** The nodes that are not ArkUI components. */

import type { Component } from '../component.ts';

/** How far outside the visible part of a list its next items are built. */
const NEAR = '400px';

/** An area whose size is given from outside, which scrolls, and which percentages inside it refer to. */
export const VIEWPORT_CSS = `
  display: flex; flex-direction: column; min-width: 0; min-height: 0; overflow: auto; scrollbar-width: thin;
  container-type: size;
  & > * { --ark-room: 100cqh; --ark-limit: initial; }
`;

/** Lays its children over each other, where `align` says. */
export const LAYERS_CSS = `
  --ark-align-x: safe center; --ark-align-y: safe center;
  display: grid; grid-template: minmax(0, 1fr) / minmax(0, 1fr); place-items: var(--ark-align-y) var(--ark-align-x);
  & > * { grid-area: 1 / 1; }
`;

const More: Component = {
  css: 'width: 1px; height: 1px; grid-column: 1 / -1;',
  mount(view) {
    const margins = { rootMargin: NEAR, scrollMargin: NEAR };
    const observer = new IntersectionObserver((entries) => {
      if (entries.at(-1)?.isIntersecting) view.emit('onNear');
    }, margins);
    view.signal.addEventListener('abort', () => observer.disconnect());
    // An observer tells only of changes, and the marker may still be near after more items have been put before it.
    const lookAgain = (): void => {
      observer.unobserve(view.element);
      observer.observe(view.element);
    };
    return { update: lookAgain, placed: lookAgain };
  },
};

export const structure: Record<string, Component> = {
  Root: {
    css: `
      flex: 1; min-height: 0; max-width: none; isolation: isolate;
      &[inert] { opacity: 0.5; }
      & > :not(:last-child) { display: none; }`,
  },
  Page: {
    // A form, so that its radio groups do not mix with those of other pages and windows.
    tag: 'form',
    css: `position: absolute; inset: 0; max-width: none; align-items: flex-start; ${VIEWPORT_CSS}`,
    args: () => ({ '@novalidate': '', '@autocomplete': 'off' }),
    mount({ element }) {
      element.addEventListener('submit', (event) => event.preventDefault());
      return {};
    },
  },
  Wrapper: { css: LAYERS_CSS },
  Slot: { css: 'display: contents;' },
  More,
};
