import type { Component } from '../component.ts';
import { grid } from '../shared/grids.ts';

export const WaterFlow: Component = {
  ...grid,
  optionNames: ['scroller'],
  css: `${grid.css}
    &:not([data-rows]) {
      display: grid; align-items: start; height: var(--ark-limit, var(--ark-height));
      & > .ark { container-type: inline-size; }
    }`,
};
