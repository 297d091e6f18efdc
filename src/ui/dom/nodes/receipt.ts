import type { Component } from '../component.ts';
import { focusNear } from '../window/places.ts';

/** Draws nothing. It tells the worker that no more input will come for the components that it has recycled. */
export const Receipt: Component = {
  css: 'display: none;',
  mount(view) {
    let last = 0;
    return {
      update() {
        const news = (view.all('args') as [number: number, nodes: number[]][]).filter(([number]) => number > last);
        for (const [number, nodes] of news) {
          last = Math.max(last, number);
          for (const id of nodes) releaseFocus(view.slot({ $slot: id }));
        }
        if (news.length) view.send('seen', last);
      },
    };
  },
};

/** Or the next keys would go to whichever item the element is reused for. */
function releaseFocus(element: HTMLElement | undefined): void {
  const parent = element?.parentElement;
  if (!parent || !element.contains((element.getRootNode() as Document | ShadowRoot).activeElement)) return;
  focusNear([{ parent, index: -1 }]);
}
