/** What Grid and WaterFlow share. */

import { flag } from '../look.ts';
import { length, text } from '../values.ts';
import { scrolling } from './scrolling.ts';

/** Such as `1fr 2fr` or `repeat(auto-fill, 90)`. */
function tracks(template: unknown): string | undefined {
  const written = text(template)?.trim();
  if (!written || !/^([\d\s.,()%]|fr|vp|px|repeat|auto-fi(t|ll))+$/.test(written)) return undefined;
  return written.replace(/(?<!repeat\(\s*[\d.]*)[\d.]+(fr|vp|px|%)?/g, (size, unit) =>
    unit === 'fr' ? `minmax(0, ${size})` : (length(size) ?? '0px'),
  );
}

/** Undefined if there is no template, and Infinity if the count depends on the room. */
export function trackCount(template: unknown): number | undefined {
  const written = tracks(template) && text(template);
  if (!written) return undefined;
  if (written.includes('auto-fi')) return Number.POSITIVE_INFINITY;
  const count = (sizes: string): number => sizes.match(/[\d.]+/g)?.length ?? 0;
  let repeated = 0;
  const single = written.replace(/repeat\(\s*(\d+)\s*,([^)]*)\)/g, (_, times, sizes) => {
    repeated += times * count(sizes);
    return ' ';
  });
  return repeated + count(single);
}

export const grid = scrolling({
  css: `
    display: grid; width: 100cqw; grid-auto-rows: max-content; container-type: inline-size;
    &[data-columns] { height: var(--ark-limit, var(--ark-height)); }
    &:not([data-rows], [data-columns]) { display: flex; flex-wrap: wrap; align-content: flex-start; }
    &[data-rows] { height: var(--ark-height); & > .ark > .ark { --ark-height: 100%; --ark-limit: initial; } }
    &[data-rows]:not([data-columns]) { grid-auto-flow: column; grid-auto-columns: max-content; overflow: auto hidden; }
    &[data-columns] > .ark { container-type: inline-size; }
    &[data-rows][data-columns] {
      & > .ark-GridItem { container-type: size; & > .ark { --ark-room: 100cqh; } }
    }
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
