import { linear, scrollsWhen } from '../shared/linear.ts';

export const Column = linear('column', scrollsWhen('[data-tall], .ark-Column > [data-weighted]'));
