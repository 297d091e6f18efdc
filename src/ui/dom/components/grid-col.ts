import type { Component } from '../component.ts';
import { LAYERS_CSS } from '../shared/areas.ts';

/** Its GridRow reads the options and places it. */
export const GridCol: Component = {
  css: `${LAYERS_CSS} container-type: inline-size;`,
  optionNames: ['span', 'offset', 'order'],
  uses: ['span', 'gridColOffset', 'order'],
};
