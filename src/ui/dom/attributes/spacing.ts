import type { AttributeGroup } from '../component.ts';
import { around, SIDES } from '../shared/sides.ts';
import { horizontal } from '../shared/sizes.ts';

/** A percentage, on any side, is of the width that a percentage width would be of. */
export const spacing: AttributeGroup = {
  styles: {
    margin: around(SIDES, 'margin-*', horizontal),
    padding: around(SIDES, 'padding-*', horizontal),
  },
};
