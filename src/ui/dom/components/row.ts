import { linear, scrollsWhen } from '../shared/linear.ts';

export const Row = linear('row', scrollsWhen("[data-tall='relative']"));
