import type { Component } from '../component.ts';
import { color, length, number } from '../values.ts';
import { size } from './sizes.ts';

export const shape: Component = {
  isLeaf: true,
  css: `
    &::before {
      content: ''; position: absolute; inset: 0; box-sizing: border-box; margin: auto; border-radius: inherit;
      border: var(--ark-stroke, 1px) solid
        color-mix(in srgb, var(--ark-stroke-color, #0000) calc(var(--ark-stroke-opacity, 1) * 100%), #0000);
      background: color-mix(in srgb, var(--ark-fill, #000) calc(var(--ark-fill-opacity, 1) * 100%), #0000);
    }`,
  optionNames: ['width', 'height'],
  args: size,
  styles: {
    fill: (value) => ({ '--ark-fill': color(value) }),
    fillOpacity: (value) => ({ '--ark-fill-opacity': number(value) }),
    stroke: (value) => ({ '--ark-stroke-color': color(value) }),
    strokeWidth: (value) => ({ '--ark-stroke': length(value) }),
    strokeOpacity: (value) => ({ '--ark-stroke-opacity': number(value) }),
  },
  accepts: ['antiAlias'],
};
