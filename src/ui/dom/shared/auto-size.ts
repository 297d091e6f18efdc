import { flag, type Look, type Rule } from '../look.ts';
import { options } from '../values.ts';
import { height, width } from './sizes.ts';

const autoWidth = (value: unknown): Look => ({ ...width(value), '@data-auto-width': flag(value === 'auto') });

const autoHeight = (value: unknown): Look => ({ ...height(value), '@data-auto-height': flag(value === 'auto') });

/** The size attributes of a component that fills its parent by default, and fits its content when given `'auto'`. */
export const autoSize: Record<string, Rule> = {
  width: autoWidth,
  height: autoHeight,
  size(value) {
    const given = options(value);
    return { ...('width' in given && autoWidth(given.width)), ...('height' in given && autoHeight(given.height)) };
  },
};
