import type { AttributeGroup } from '../component.ts';
import { text } from '../values.ts';

export const accessibility: AttributeGroup = {
  styles: {
    accessibilityText: (label) => ({ '@aria-label': text(label) }),
    accessibilityDescription: (description) => ({ '@aria-description': text(description) }),
    accessibilityLevel: (level) => ({ '@aria-hidden': level === 'no-hide-descendants' ? 'true' : undefined }),
  },
};
