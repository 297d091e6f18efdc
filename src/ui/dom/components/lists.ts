import { Axis, ListItemAlign, ScrollDirection, StickyStyle } from '../../enums.ts';
import { type Component, elementsOf } from '../component.ts';
import { create } from '../elements.ts';
import { flag, type Look } from '../look.ts';
import { placeChildren } from '../place-children.ts';
import { color, isRecord, length, number, options, pick } from '../values.ts';
import { scrolling } from './scrolling.ts';
import { LAYERS_CSS } from './structure.ts';

const LIST_ITEM_ALIGN = { [ListItemAlign.Center]: 'safe center', [ListItemAlign.End]: 'safe end' };
const STICKY = { [StickyStyle.Header]: 'header', [StickyStyle.Footer]: 'footer', [StickyStyle.BOTH]: 'header footer' };

/** A divider is drawn by the item after it, in the middle of the space between them. */
const ITEMS_CSS = `
  --ark-space: 0px; --ark-divider: 0px; --ark-gap: max(var(--ark-space), var(--ark-divider));
  display: flex; flex-direction: column; align-items: var(--ark-item-align); gap: var(--ark-gap);
  &[data-divided] > .ark + .ark:not(.ark-More)::before {
    content: ''; position: absolute; background: var(--ark-divider-color, var(--ark-line));
    top: calc((var(--ark-gap) + var(--ark-divider)) / -2); height: var(--ark-divider);
    left: var(--ark-divider-start); width: calc(100cqw - var(--ark-divider-start) - var(--ark-divider-end));
  }`;

function divider(value: unknown): Look {
  const given = options(value);
  return {
    '@data-divided': flag(isRecord(value)),
    '--ark-divider': length(given.strokeWidth),
    '--ark-divider-color': color(given.color),
    '--ark-divider-start': length(given.startMargin) ?? '0px',
    '--ark-divider-end': length(given.endMargin) ?? '0px',
  };
}

function lanes(value: unknown, gutter: unknown): Look {
  const [count, least] = [number(value) ?? 1, length(options(value).minLength)];
  const columns = least ? `repeat(auto-fill, minmax(${least}, 1fr))` : `repeat(${count}, minmax(0, 1fr))`;
  return {
    '@data-lanes': flag(least || count > 1),
    'grid-template-columns': columns,
    'column-gap': length(gutter) ?? 0,
  };
}

export const Scroll = scrolling({
  css: `
    --ark-align-x: safe center; --ark-align-y: safe center;
    display: grid; place-content: var(--ark-align-y) var(--ark-align-x); grid-template-columns: minmax(0, auto);
    &[data-horizontal] { grid-template-columns: max-content; }
    & > .ark.ark { --ark-height: var(--ark-room); }`,
  styles: {
    scrollable: (direction) => ({
      '@data-horizontal': flag(direction === ScrollDirection.Horizontal),
      '@data-locked': flag(direction === ScrollDirection.None),
    }),
  },
});

export const List = scrolling({
  css: `
    --ark-item-align: start; width: 100cqw; container-type: inline-size; ${ITEMS_CSS}
    &[data-horizontal] { flex-direction: row; }
    &[data-horizontal][data-divided] > .ark + .ark:not(.ark-More)::before {
      inset: var(--ark-divider-start) auto var(--ark-divider-end) calc((var(--ark-gap) + var(--ark-divider)) / -2);
      width: var(--ark-divider); height: auto;
    }
    &[data-lanes]:not([data-horizontal]) {
      display: grid; grid-auto-rows: max-content;
      & > .ark { container-type: inline-size; }
    }
    &[data-sticky~='header'] .ark-group-header { position: sticky; top: 0; z-index: 1; }
    &[data-sticky~='footer'] .ark-group-footer { position: sticky; bottom: 0; z-index: 1; }`,
  args: (given) => ({ '@role': 'list', '--ark-space': length(options(given).space) }),
  styles: {
    listDirection: (axis) => ({ '@data-horizontal': flag(axis === Axis.Horizontal) }),
    alignListItem: (alignment) => ({ '--ark-item-align': pick(LIST_ITEM_ALIGN, alignment) }),
    sticky: (style) => ({ '@data-sticky': pick(STICKY, style) }),
    divider,
    lanes,
  },
  accepts: ['childrenMainSize', 'chainAnimation', 'multiSelectable', 'maintainVisibleContentPosition'],
});

export const ListItem: Component = {
  // The list would cut off a focus ring outside the item, and the item's children would cover an outline inside it.
  css: `${LAYERS_CSS}
    &:focus-visible { outline: none; }
    &:focus-visible::after {
      content: ''; position: absolute; inset: 0; border: 2px solid var(--ark-accent); border-radius: inherit;
      pointer-events: none;
    }`,
  args: () => ({ '@role': 'listitem' }),
  accepts: ['selectable', 'swipeAction'],
};

export const ListItemGroup: Component = {
  css: `width: 100cqw; container-type: inline-size; ${ITEMS_CSS}`,
  args: (given) => ({ '@role': 'group', '--ark-space': length(options(given).space) }),
  styles: { divider },
  accepts: ['childrenMainSize'],
  mount(view) {
    const ends = { header: create('div', 'ark-group-header'), footer: create('div', 'ark-group-footer') };
    const end = (name: keyof typeof ends): HTMLElement[] => {
      const slot = view.slot(options(view.get('args'))[name]);
      placeChildren(ends[name], slot ? [slot] : []);
      return slot ? [ends[name]] : [];
    };
    return {
      arrange: () => placeChildren(view.element, [...end('header'), ...elementsOf(view.children), ...end('footer')]),
    };
  },
};
