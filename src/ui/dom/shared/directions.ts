/** Selectors of containers, by their main axis. Each has the specificity of one class. */

export const ROW = ':is(.ark-Row, .ark-Flex:where(:not([data-column])))';

export const COLUMN = ':is(.ark-Column, .ark-Flex:where([data-column]))';
