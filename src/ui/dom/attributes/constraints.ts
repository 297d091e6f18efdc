import type { AttributeGroup } from '../component.ts';
import { horizontal, vertical } from '../shared/sizes.ts';
import { options } from '../values.ts';

export const constraints: AttributeGroup = {
  styles: {
    constraintSize(value) {
      const { minWidth, maxWidth, minHeight, maxHeight } = options(value);
      return {
        'min-width': horizontal(minWidth),
        'max-width': horizontal(maxWidth),
        'min-height': vertical(minHeight),
        'max-height': vertical(maxHeight),
      };
    },
  },
};
