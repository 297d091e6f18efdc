import type { Component } from '../component.ts';
import { flag, type Rule } from '../look.ts';
import { length, number, text } from '../values.ts';
import { scrolling } from './scrolling.ts';
import { LAYERS_CSS } from './structure.ts';

/** Such as `1fr 2fr` or `repeat(auto-fill, 90)`. */
function tracks(template: unknown): string | undefined {
  const written = text(template)?.trim();
  if (!written || !/^([\d\s.,()%]|fr|vp|px|repeat|auto-fi(t|ll))+$/.test(written)) return undefined;
  return written.replace(/(?<!repeat\(\s*[\d.]*)[\d.]+(fr|vp|px|%)?/g, (size, unit) =>
    unit === 'fr' ? `minmax(0, ${size})` : (length(size) ?? '0px'),
  );
}

const grid = scrolling({
  css: `
    display: grid; width: 100cqw; grid-auto-rows: max-content; container-type: inline-size;
    &[data-columns] { height: var(--ark-limit, var(--ark-height)); }
    &:not([data-rows], [data-columns]) { display: flex; flex-wrap: wrap; align-content: flex-start; }
    &[data-rows] { height: var(--ark-height); & > .ark > .ark { --ark-height: 100%; } }
    &[data-rows]:not([data-columns]) { grid-auto-flow: column; grid-auto-columns: max-content; overflow: auto hidden; }
    &[data-columns] > .ark { container-type: inline-size; }
    /* A percentage of an item refers to its cell. */
    &[data-columns] > [data-wide='relative'] { width: auto !important; }
    &[data-rows] > [data-tall='relative'] { height: auto !important; }`,
  styles: {
    columnsTemplate: (value) => ({ 'grid-template-columns': tracks(value), '@data-columns': flag(tracks(value)) }),
    rowsTemplate: (value) => ({ 'grid-template-rows': tracks(value), '@data-rows': flag(tracks(value)) }),
    columnsGap: (gap) => ({ 'column-gap': length(gap) }),
    rowsGap: (gap) => ({ 'row-gap': length(gap) }),
  },
  accepts: ['layoutDirection', 'maxCount', 'minCount', 'editMode', 'supportAnimation', 'multiSelectable'],
});

export const Grid: Component = grid;

export const WaterFlow: Component = {
  ...grid,
  css: `${grid.css} &:not([data-rows]) { display: grid; align-items: start; & > .ark { container-type: inline-size; } }`,
};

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

export const FlowItem: Component = { css: LAYERS_CSS };
