import type { Component } from '../component.ts';
import { COLUMN, ROW } from '../shared/directions.ts';
import { color, length } from '../values.ts';

export const Blank: Component = {
  css: `
    --ark-least: 0px; flex-grow: 1; align-self: stretch;
    ${ROW} > &.ark { min-width: var(--ark-least); &[data-wide] { flex-grow: 0; } }
    ${COLUMN} > &.ark { min-height: var(--ark-least); &[data-tall] { flex-grow: 0; } }`,
  args: (min) => ({ '--ark-least': length(min) }),
  styles: { color: (value) => ({ 'background-color': color(value) }) },
};
