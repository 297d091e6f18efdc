/** How List and ListItemGroup space and divide their items. */

import { flag, type Look } from '../look.ts';
import { color, isRecord, length, options } from '../values.ts';

export const ITEM = '.ark:not(.ark-More, .ark-Spacer)';

/** The event, at a list's element, that has its items close their swipe actions. */
export const CLOSE_SWIPE_ACTIONS = 'ark-close-swipe-actions';

/** A divider is drawn by the item after it, in the middle of the space between them. */
export const ITEMS_CSS = `
  --ark-space: 0px; --ark-divider: 0px; --ark-gap: max(var(--ark-space), var(--ark-divider));
  display: flex; flex-direction: column; align-items: var(--ark-item-align); gap: var(--ark-gap);
  &[data-divided] > ${ITEM} ~ ${ITEM}::before {
    content: ''; position: absolute; background: var(--ark-divider-color, var(--ark-line));
    top: calc((var(--ark-gap) + var(--ark-divider)) / -2); height: var(--ark-divider);
    left: var(--ark-divider-start); width: calc(100cqw - var(--ark-divider-start) - var(--ark-divider-end));
  }`;

export function divider(value: unknown): Look {
  const given = options(value);
  return {
    '@data-divided': flag(isRecord(value)),
    '--ark-divider': length(given.strokeWidth),
    '--ark-divider-color': color(given.color),
    '--ark-divider-start': length(given.startMargin) ?? '0px',
    '--ark-divider-end': length(given.endMargin) ?? '0px',
  };
}
