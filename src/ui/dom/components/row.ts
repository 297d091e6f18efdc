import { linear, scrollsWhen } from '../shared/linear.ts';

/** Only a Row that is a whole page scrolls. Elsewhere its children stick out, as on a device. */
export const Row = linear('row', scrollsWhen("[data-screen] > [data-tall='relative']"));
