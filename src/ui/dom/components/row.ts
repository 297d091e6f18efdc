import { GROWING_CHILD, linear, scrollsWhen } from '../shared/linear.ts';

export const Row = linear('row', `&${GROWING_CHILD} { width: 100cqw; } ${scrollsWhen("[data-tall='relative']")}`);
