import type { AttributeGroup } from '../component.ts';
import { around, SIDES } from '../shared/sides.ts';
import { length } from '../values.ts';

export const spacing: AttributeGroup = {
  styles: {
    margin: around(SIDES, 'margin-*', length),
    padding: around(SIDES, 'padding-*', length),
  },
};
