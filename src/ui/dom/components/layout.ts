import { FlexAlign, FlexDirection, FlexWrap, HorizontalAlign } from '../../enums.ts';
import { ALIGNED_CSS } from '../attributes/align-rules.ts';
import { align, ITEM_ALIGN } from '../attributes/placement.ts';
import type { Component } from '../component.ts';
import { flag } from '../look.ts';
import { color, length, options, pick } from '../values.ts';
import { LAYERS_CSS } from './structure.ts';

/** With `safe`, what does not fit overflows at the end, where scrolling reaches it. */
const FLEX_ALIGN = {
  [FlexAlign.Start]: 'flex-start',
  [FlexAlign.Center]: 'safe center',
  [FlexAlign.End]: 'safe flex-end',
  [FlexAlign.SpaceBetween]: 'space-between',
  [FlexAlign.SpaceAround]: 'space-around',
  [FlexAlign.SpaceEvenly]: 'space-evenly',
};
/** `VerticalAlign` has the same values. */
const CROSS_ALIGN = {
  [HorizontalAlign.Start]: 'flex-start',
  [HorizontalAlign.Center]: 'safe center',
  [HorizontalAlign.End]: 'safe flex-end',
};
const DIRECTIONS = {
  [FlexDirection.Column]: 'column',
  [FlexDirection.RowReverse]: 'row-reverse',
  [FlexDirection.ColumnReverse]: 'column-reverse',
};
const WRAPS = { [FlexWrap.Wrap]: 'wrap', [FlexWrap.WrapReverse]: 'wrap-reverse' };

/** Content that overflows would lie under what follows. It scrolls instead, unless a child is meant to stick out. */
const scrollsWhen = (selector: string): string => `
  &:is(${selector}):not(:has(> [data-displaced])) { overflow: auto; }
  &[data-tall='fixed'] { scrollbar-width: none; }`;

const GROWING_CHILD = ':has(> [data-weighted], > .ark-Blank)';

function linear(direction: string, css: string): Component {
  return {
    css: `display: flex; flex-direction: ${direction}; align-items: safe center; ${css}`,
    args: (given) => ({ gap: length(options(given).space) }),
    styles: {
      alignItems: (alignment) => ({ 'align-items': pick(CROSS_ALIGN, alignment) }),
      justifyContent: (alignment) => ({ 'justify-content': pick(FLEX_ALIGN, alignment) }),
      reverse: (isReversed) => ({ 'flex-direction': isReversed === false ? undefined : `${direction}-reverse` }),
    },
  };
}

export const Column = linear(
  'column',
  `&${GROWING_CHILD} { height: var(--ark-height); } ${scrollsWhen('[data-tall], .ark-Column > [data-weighted]')}`,
);

export const Row = linear('row', `&${GROWING_CHILD} { width: 100cqw; } ${scrollsWhen("[data-tall='relative']")}`);

export const Flex: Component = {
  css: `
    display: flex; align-items: flex-start; width: 100cqw; ${scrollsWhen('[data-tall]')}
    &:not([data-column]) > .ark { flex-shrink: 1; }`,
  args(given) {
    const { direction, wrap, justifyContent, alignItems, alignContent, space } = options(given);
    const isColumn = direction === FlexDirection.Column || direction === FlexDirection.ColumnReverse;
    const { main, cross } = options(space);
    return {
      '@data-column': flag(isColumn),
      'flex-direction': pick(DIRECTIONS, direction),
      'flex-wrap': pick(WRAPS, wrap),
      'justify-content': pick(FLEX_ALIGN, justifyContent),
      'align-items': pick(ITEM_ALIGN, alignItems),
      'align-content': pick(FLEX_ALIGN, alignContent) ?? 'flex-start',
      'column-gap': length(isColumn ? cross : main),
      'row-gap': length(isColumn ? main : cross),
    };
  },
};

export const Stack: Component = {
  css: LAYERS_CSS,
  args: (given) => align(options(given).alignContent),
  styles: { alignContent: align },
};

export const RelativeContainer: Component = {
  css: `
    width: 100cqw; height: var(--ark-height); container-type: size; anchor-scope: all;
    & > .ark { --ark-room: 100cqh; ${ALIGNED_CSS} }`,
};

export const Blank: Component = {
  css: 'flex-grow: 1; align-self: stretch;',
  args: (min) => ({ 'flex-basis': length(min) }),
  styles: { color: (value) => ({ 'background-color': color(value) }) },
};

export const Divider: Component = {
  css: `
    --ark-stroke: 1px; width: 100cqw; min-height: var(--ark-stroke); flex-shrink: 1; color: var(--ark-line);
    background: linear-gradient(currentColor 0 0) center / 100% var(--ark-stroke) no-repeat content-box;
    &[aria-orientation] {
      width: auto; min-width: var(--ark-stroke); background-size: var(--ark-stroke) 100%;
      &:not([data-tall]) { align-self: stretch; }
    }`,
  args: () => ({ '@role': 'separator' }),
  styles: {
    vertical: (isVertical) => ({ '@aria-orientation': isVertical === true ? 'vertical' : undefined }),
    color: (value) => ({ color: color(value) }),
    strokeWidth: (width) => ({ '--ark-stroke': length(width) }),
  },
  accepts: ['lineCap'],
};
