import type { Component } from '../component.ts';
import { color, length } from '../values.ts';

export const Blank: Component = {
  css: 'flex-grow: 1; align-self: stretch;',
  args: (min) => ({ 'flex-basis': length(min) }),
  styles: { color: (value) => ({ 'background-color': color(value) }) },
};
