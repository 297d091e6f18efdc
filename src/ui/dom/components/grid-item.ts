import type { Component } from '../component.ts';
import { LAYERS_CSS } from '../shared/areas.ts';

/** Its Grid reads these attributes. */
export const GridItem: Component = {
  css: LAYERS_CSS,
  uses: ['rowStart', 'rowEnd', 'columnStart', 'columnEnd'],
  accepts: ['selectable'],
};
