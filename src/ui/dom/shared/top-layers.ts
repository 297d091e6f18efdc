import { LAYERS_CSS } from './areas.ts';

/** Lays its children over each other, at its top left corner. */
export const TOP_LAYERS_CSS: string = `${LAYERS_CSS} & { --ark-align-x: start; --ark-align-y: start; }`;
