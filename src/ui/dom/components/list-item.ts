import type { Component } from '../component.ts';
import { LAYERS_CSS } from '../shared/areas.ts';

export const ListItem: Component = {
  // The list would cut off a focus ring outside the item, and the item's children would cover an outline inside it.
  css: `${LAYERS_CSS}
    &:focus-visible { outline: none; }
    &:focus-visible::after {
      content: ''; position: absolute; inset: 0; border: 2px solid var(--ark-accent); border-radius: inherit;
      pointer-events: none;
    }`,
  optionNames: [],
  args: () => ({ '@role': 'listitem' }),
  accepts: ['selectable'],
};
