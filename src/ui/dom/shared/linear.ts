/** What Column, Row and Flex share. */

import { FlexAlign, HorizontalAlign } from '../../enums.ts';
import type { Component } from '../component.ts';
import { length, options, pick } from '../values.ts';

/** With `safe`, what does not fit overflows at the end, where scrolling reaches it. */
export const FLEX_ALIGN = {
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

/**
 * Content that overflows would lie under what follows. It scrolls instead, unless a child is meant to stick out. Inside
 * a page a scroll bar would take room from a layout that is only a little too small, so there it is hidden.
 */
export const scrollsWhen = (selector: string): string => `
  &:is(${selector}):not(:has(> [data-displaced])) { overflow: auto; }
  &[data-tall='fixed'], :not([data-screen]) > &[data-tall] { scrollbar-width: none; }`;

export function linear(direction: string, css: string): Component {
  return {
    css: `display: flex; flex-direction: ${direction}; align-items: safe center; ${css}`,
    optionNames: ['space'],
    args: (given) => ({ gap: length(options(given).space) }),
    styles: {
      alignItems: (alignment) => ({ 'align-items': pick(CROSS_ALIGN, alignment) }),
      justifyContent: (alignment) => ({ 'justify-content': pick(FLEX_ALIGN, alignment) }),
      reverse: (isReversed) => ({ 'flex-direction': isReversed === false ? undefined : `${direction}-reverse` }),
    },
  };
}
