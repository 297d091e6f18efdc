/**
 * With `aspectRatio` the height follows from the width, in place of any that was given or that the component has by
 * default. A height alone gives the width.
 */

import type { AttributeGroup } from '../component.ts';
import type { Look } from '../look.ts';
import { COLUMN } from '../shared/directions.ts';
import { sizing } from '../shared/sizes.ts';
import { number } from '../values.ts';

/** The parents whose height limits their children's. */
const BOUNDED = `:where(
  [data-tall]:not(.ark-Scroll, .ark-List, .ark-Grid, .ark-WaterFlow), ${COLUMN} > [data-weighted],
  [data-rows] > .ark, .ark-Page, .ark-TabContent, .ark-nav-content, .ark-RelativeContainer)`;

/** `data-ratio` names the side that the other follows from, and is empty if neither was given. */
function proportioned(look: Look): Look {
  const { width, height, '--ark-ratio': ratio } = look;
  if (ratio === undefined) return {};
  if (width === undefined && height === undefined) return { '@data-ratio': '', height: 'auto' };
  const derived = { height: 'auto', '@data-tall': 'fixed', '--ark-room': undefined };
  if (width !== undefined) {
    return {
      ...derived,
      '@data-ratio': 'width',
      '--ark-widest': sizing({ ...look, width: undefined })['--ark-widest'],
    };
  }
  const fromHeight = { '@data-ratio': 'height', '@data-wide': 'fixed' };
  // A percentage of a height cannot be written as a width.
  if (sizing(look)['@data-tall'] === 'relative') return { ...fromHeight, width: 'auto' };
  return { ...derived, ...fromHeight, width: `calc(${height} * ${ratio})` };
}

export const proportions: AttributeGroup = {
  css: `
    .ark[data-ratio] { aspect-ratio: var(--ark-ratio); min-height: 0; max-height: none; }
    :where([data-ratio]) > .ark { --ark-height: 100%; --ark-limit: initial; }
    ${BOUNDED} > .ark[data-ratio='width'] { max-width: min(var(--ark-widest), var(--ark-room) * var(--ark-ratio)); }`,
  styles: {
    aspectRatio(value) {
      const ratio = number(value) ?? 0;
      return { '--ark-ratio': ratio > 0 ? ratio : undefined };
    },
  },
  settle: proportioned,
};
