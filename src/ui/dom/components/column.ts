import { GROWING_CHILD, linear, scrollsWhen } from '../shared/linear.ts';

export const Column = linear(
  'column',
  `&${GROWING_CHILD} { height: var(--ark-height); } ${scrollsWhen('[data-tall], .ark-Column > [data-weighted]')}`,
);
