import type { AttributeGroup } from '../component.ts';
import { ACTIVATABLE_CSS, activatable, onActivate } from '../shared/activation.ts';
import { baseOf, pointOf } from '../shared/events.ts';

export const click: AttributeGroup = {
  css: ACTIVATABLE_CSS,
  features: {
    onClick(view, signal) {
      const { element } = view;
      onActivate(view, signal, (event) =>
        view.emit('onClick', { ...baseOf(element, event), ...pointOf(element, event) }),
      );
    },
  },
  settle: (look, view) => (view.has('onClick') ? activatable(look, view) : {}),
};
