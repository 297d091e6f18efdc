import type { AttributeGroup } from '../component.ts';
import { color, number } from '../values.ts';

export const colors: AttributeGroup = {
  styles: {
    backgroundColor: (value) => ({ 'background-color': color(value) }),
    foregroundColor: (value) => ({ color: color(value), '--ark-text': color(value) }),
    opacity: (value) => ({ opacity: number(value) }),
  },
};
