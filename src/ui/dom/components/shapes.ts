import { size } from '../attributes/size.ts';
import type { Component } from '../component.ts';
import { createSvg, setAttribute } from '../elements.ts';
import { color, length, list, number, options } from '../values.ts';

const shape: Component = {
  isLeaf: true,
  css: `
    &::before {
      content: ''; position: absolute; inset: 0; box-sizing: border-box; margin: auto; border-radius: inherit;
      border: var(--ark-stroke, 1px) solid var(--ark-stroke-color, #0000);
      background: color-mix(in srgb, var(--ark-fill, #000) calc(var(--ark-fill-opacity, 1) * 100%), #0000);
    }`,
  args: size,
  styles: {
    fill: (value) => ({ '--ark-fill': color(value) }),
    fillOpacity: (value) => ({ '--ark-fill-opacity': number(value) }),
    stroke: (value) => ({ '--ark-stroke-color': color(value) }),
    strokeWidth: (value) => ({ '--ark-stroke': length(value) }),
  },
};

export const Circle: Component = {
  ...shape,
  css: `${shape.css} container-type: size; &::before { width: 100cqmin; height: 100cqmin; border-radius: 50%; }`,
};

export const Rect: Component = {
  ...shape,
  args: (given) => ({ ...size(given), 'border-radius': length(options(given).radius) }),
  styles: { ...shape.styles, radius: (radius) => ({ 'border-radius': length(radius) }) },
};

export const Line: Component = {
  ...shape,
  css: `
    & > svg {
      position: absolute; inset: 0; width: 100%; height: 100%; overflow: visible;
      stroke: var(--ark-stroke-color, #0000); stroke-width: var(--ark-stroke, 1px);
    }`,
  uses: ['startPoint', 'endPoint'],
  mount(view) {
    const line = createSvg('line');
    view.element.append(createSvg('svg', line));
    return {
      update() {
        for (const [end, point] of Object.entries({ 1: 'startPoint', 2: 'endPoint' })) {
          const [x, y] = list(view.get(point));
          setAttribute(line, `x${end}`, length(x));
          setAttribute(line, `y${end}`, length(y));
        }
      },
    };
  },
};
