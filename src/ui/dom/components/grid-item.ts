import type { Component } from '../component.ts';
import type { Rule } from '../look.ts';
import { LAYERS_CSS } from '../shared/areas.ts';
import { number } from '../values.ts';

/** ArkUI counts cells from 0, and the last one is included. */
function line(property: string, add: number): Rule {
  return (value) => {
    const cell = number(value);
    return { [property]: cell === undefined ? undefined : cell + add };
  };
}

export const GridItem: Component = {
  css: LAYERS_CSS,
  styles: {
    rowStart: line('grid-row-start', 1),
    rowEnd: line('grid-row-end', 2),
    columnStart: line('grid-column-start', 1),
    columnEnd: line('grid-column-end', 2),
  },
  accepts: ['selectable'],
};
