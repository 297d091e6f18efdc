import { FlexDirection, FlexWrap } from '../../enums.ts';
import type { Component } from '../component.ts';
import { flag } from '../look.ts';
import { ITEM_ALIGN } from '../shared/alignment.ts';
import { FLEX_ALIGN, scrollsWhen } from '../shared/linear.ts';
import { length, options, pick } from '../values.ts';

const DIRECTIONS = {
  [FlexDirection.Column]: 'column',
  [FlexDirection.RowReverse]: 'row-reverse',
  [FlexDirection.ColumnReverse]: 'column-reverse',
};

const WRAPS = { [FlexWrap.Wrap]: 'wrap', [FlexWrap.WrapReverse]: 'wrap-reverse' };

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
