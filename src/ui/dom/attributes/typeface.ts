import type { AttributeGroup } from '../component.ts';
import { typefaceStyles } from '../shared/font.ts';

export const typeface: AttributeGroup = {
  only: ['Text', 'Span', 'Button', 'TextInput', 'TextArea', 'Search'],
  styles: typefaceStyles,
};
