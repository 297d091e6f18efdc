import { ScrollDirection } from '../../enums.ts';
import { flag } from '../look.ts';
import { scrolling } from '../shared/scrolling.ts';
import { SIDEWAYS_CSS } from '../shared/sideways.ts';

export const Scroll = scrolling({
  css: `
    --ark-align-x: safe center; --ark-align-y: safe center;
    display: grid; place-content: var(--ark-align-y) var(--ark-align-x); grid-template-columns: minmax(0, auto);
    &[data-horizontal] { grid-template-columns: max-content; }
    ${SIDEWAYS_CSS}
    & > .ark.ark { --ark-height: var(--ark-room); }`,
  optionNames: ['scroller'],
  styles: {
    scrollable: (direction) => ({
      '@data-horizontal': flag(direction === ScrollDirection.Horizontal),
      '@data-locked': flag(direction === ScrollDirection.None),
    }),
  },
  uses: ['onScrollEdge', 'onScrollEnd'],
});
