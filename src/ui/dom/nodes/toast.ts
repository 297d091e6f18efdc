import type { Component } from '../component.ts';
import { cellOf } from '../shared/alignment.ts';
import { textOrChildren } from '../shared/running-text.ts';
import { color, length, options } from '../values.ts';

const FADE_MS = 150;
const PLACES = ['start', 'center', 'end'];

/** The live region for toasts. It is there before the first, or a screen reader might not announce that one. */
export const Toasts: Component = {
  css: `
    position: absolute; inset: 0 16px; z-index: 1; display: grid; grid-template: 100% / 100%; place-items: end center;
    container-type: size; pointer-events: none;`,
  args: () => ({ '@role': 'status' }),
};

export const Toast: Component = {
  css: `
    grid-area: 1 / 1; margin: 48px 0; padding: 8px 16px; border-radius: 18px; background: var(--ark-raised);
    box-shadow: 0 2px 16px #0004; font-size: 14px; white-space: pre-wrap; overflow-wrap: anywhere;`,
  args(_message, given) {
    const { bottom, alignment, offset, backgroundColor, textColor } = options(given);
    const [cell, { dx, dy }] = [cellOf(alignment), options(offset)];
    return {
      'place-self': cell && `${PLACES[cell.y]} ${PLACES[cell.x]}`,
      'margin-bottom': cell ? undefined : length(bottom, (percent) => `${percent}cqh`),
      translate: offset ? `${length(dx) ?? 0} ${length(dy) ?? 0}` : undefined,
      'background-color': color(backgroundColor),
      color: color(textColor),
    };
  },
  mount: (view) => ({ ...textOrChildren(view), leave: () => view.element.animate?.({ opacity: 0 }, FADE_MS).finished }),
};
