import type { AttributeGroup } from '../component.ts';
import { height, size, width } from '../shared/sizes.ts';

export const dimensions: AttributeGroup = {
  styles: {
    width,
    height,
    size,
  },
};
