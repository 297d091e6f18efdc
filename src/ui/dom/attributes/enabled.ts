import type { AttributeGroup } from '../component.ts';
import { isControl } from '../elements.ts';
import { flag } from '../look.ts';

export const enabled: AttributeGroup = {
  css: '.ark:disabled { opacity: 0.4; cursor: default; }',
  styles: {
    enabled: (isEnabled) => ({ '@data-disabled': flag(isEnabled === false) }),
  },
  settle: (look, { element }) => ({ [isControl(element) ? '@disabled' : '@inert']: look['@data-disabled'] }),
};
