import type { Component } from '../component.ts';
import { createSvg, setAttribute } from '../elements.ts';
import { shape } from '../shared/shape.ts';
import { length, list } from '../values.ts';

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
