import { FlexDirection, FlexWrap } from '../../enums.ts';
import type { Component } from '../component.ts';
import { flag } from '../look.ts';
import { ITEM_ALIGN } from '../shared/alignment.ts';
import { autoSize } from '../shared/auto-size.ts';
import { FLEX_ALIGN, scrollsWhen } from '../shared/linear.ts';
import { length, options, pick } from '../values.ts';

const DIRECTIONS = {
  [FlexDirection.Column]: 'column',
  [FlexDirection.RowReverse]: 'row-reverse',
  [FlexDirection.ColumnReverse]: 'column-reverse',
};

const WRAPS = { [FlexWrap.Wrap]: 'wrap', [FlexWrap.WrapReverse]: 'wrap-reverse' };

/** With no size, it fills its parent along the main axis unless this matches. */
const FITS_CONTENT = ':empty, :not([data-wraps]):has(> [data-positioned])';

/** There is no width to fill in a component that scrolls sideways. */
const IN_ENDLESS_ROW = '[data-horizontal] > *, [data-horizontal] > :not([data-wide]) > *';

export const Flex: Component = {
  css: `
    display: flex; align-items: flex-start; ${scrollsWhen('[data-tall]')}
    &:not([data-column]) > .ark, & > .ark:not([data-tall='fixed']) { flex-shrink: 1; }
    &:where(:not([data-column], [data-auto-width], ${FITS_CONTENT})) {
      &:where([data-wraps], :not(${IN_ENDLESS_ROW})) { width: 100cqw; }
    }
    &:where([data-column]:not([data-tall], [data-auto-height], ${FITS_CONTENT})) {
      /* In a component that scrolls down the limit is none, which leaves both properties at their initial values. */
      height: var(--ark-limit, var(--ark-height));
      &:not(:has(> [data-displaced])) { overflow: var(--ark-limit, auto); }
      &[data-wraps] { height: var(--ark-height); }
    }`,
  styles: autoSize,
  optionNames: ['direction', 'wrap', 'justifyContent', 'alignItems', 'alignContent', 'space'],
  args(given) {
    const { direction, wrap, justifyContent, alignItems, alignContent, space } = options(given);
    const isColumn = direction === FlexDirection.Column || direction === FlexDirection.ColumnReverse;
    const { main, cross } = options(space);
    return {
      '@data-column': flag(isColumn),
      '@data-wraps': flag(pick(WRAPS, wrap)),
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
