import { Axis, ListItemAlign, StickyStyle } from '../../enums.ts';
import { flag, type Look } from '../look.ts';
import { divider, ITEM, ITEMS_CSS } from '../shared/list-items.ts';
import { scrolling } from '../shared/scrolling.ts';
import { SIDEWAYS_CSS } from '../shared/sideways.ts';
import { length, number, options, pick } from '../values.ts';

const LIST_ITEM_ALIGN = { [ListItemAlign.Center]: 'safe center', [ListItemAlign.End]: 'safe end' };

const STICKY = { [StickyStyle.Header]: 'header', [StickyStyle.Footer]: 'footer', [StickyStyle.BOTH]: 'header footer' };

function lanes(value: unknown, gutter: unknown): Look {
  const [count, least] = [number(value) ?? 1, length(options(value).minLength)];
  const columns = least ? `repeat(auto-fill, minmax(${least}, 1fr))` : `repeat(${count}, minmax(0, 1fr))`;
  return {
    '@data-lanes': flag(least || count > 1),
    'grid-template-columns': columns,
    'column-gap': length(gutter) ?? 0,
  };
}

export const List = scrolling({
  css: `
    --ark-item-align: start; width: 100cqw; container-type: inline-size; ${ITEMS_CSS}
    &[data-horizontal] { flex-direction: row; height: var(--ark-limit, var(--ark-height)); }
    &[data-horizontal]:not([data-wide], [data-weighted]) { width: auto; container-type: normal; }
    ${SIDEWAYS_CSS}
    &[data-horizontal][data-divided] > ${ITEM} ~ ${ITEM}::before {
      inset: var(--ark-divider-start) auto var(--ark-divider-end) calc((var(--ark-gap) + var(--ark-divider)) / -2);
      width: var(--ark-divider); height: auto;
    }
    &[data-lanes]:not([data-horizontal]) {
      display: grid; grid-auto-rows: max-content;
      & > .ark { container-type: inline-size; }
    }
    &[data-sticky~='header'] .ark-group-header { position: sticky; top: 0; z-index: 1; }
    &[data-sticky~='footer'] .ark-group-footer { position: sticky; bottom: 0; z-index: 1; }`,
  optionNames: ['space', 'initialIndex', 'scroller'],
  args: (given) => ({ '@role': 'list', '--ark-space': length(options(given).space) }),
  styles: {
    listDirection: (axis) => ({ '@data-horizontal': flag(axis === Axis.Horizontal) }),
    alignListItem: (alignment) => ({ '--ark-item-align': pick(LIST_ITEM_ALIGN, alignment) }),
    sticky: (style) => ({ '@data-sticky': pick(STICKY, style) }),
    divider,
    lanes,
  },
  uses: ['maintainVisibleContentPosition'],
  accepts: ['childrenMainSize', 'chainAnimation', 'multiSelectable'],
});
