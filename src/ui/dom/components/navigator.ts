import type { Component } from '../component.ts';
import { onActivate } from '../shared/activation.ts';
import { LAYERS_CSS } from '../shared/areas.ts';

/** Where it leads is up to the worker: see `navigation/navigator.ts`. */
export const Navigator: Component = {
  css: `${LAYERS_CSS} cursor: pointer;`,
  optionNames: ['target', 'type'],
  args: () => ({ '@role': 'link', '@tabindex': 0 }),
  uses: ['target', 'type', 'params', 'active'],
  mount(view) {
    // After the listener of its own onClick, which is added at the first update.
    queueMicrotask(() => onActivate(view, view.signal, () => view.send('follow')));
    return {};
  },
};
