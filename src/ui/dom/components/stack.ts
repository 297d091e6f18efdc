import type { Component } from '../component.ts';
import { align } from '../shared/alignment.ts';
import { LAYERS_CSS } from '../shared/areas.ts';
import { options } from '../values.ts';

export const Stack: Component = {
  css: LAYERS_CSS,
  optionNames: ['alignContent'],
  args: (given) => align(options(given).alignContent),
  styles: { alignContent: align },
};
