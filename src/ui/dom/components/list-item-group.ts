import { type Component, elementsOf } from '../component.ts';
import { create } from '../elements.ts';
import { placeChildren } from '../place-children.ts';
import { divider, ITEMS_CSS } from '../shared/list-items.ts';
import { length, options } from '../values.ts';

export const ListItemGroup: Component = {
  css: `
    width: 100cqw; container-type: inline-size; ${ITEMS_CSS}
    /* It is as high as its content, whatever it is told. */
    :not([data-horizontal]) > & {
      height: auto !important; aspect-ratio: auto !important; container-type: inline-size !important;
    }`,
  optionNames: ['header', 'footer', 'space'],
  args: (given) => ({ '@role': 'group', '--ark-space': length(options(given).space) }),
  builders: ['args.0.header', 'args.0.footer'],
  styles: { divider },
  accepts: ['childrenMainSize'],
  mount(view) {
    const ends = { header: create('div', 'ark-group-header'), footer: create('div', 'ark-group-footer') };
    const end = (name: keyof typeof ends): HTMLElement[] => {
      const slot = view.slot(options(view.get('args'))[name]);
      placeChildren(ends[name], slot ? [slot] : []);
      return slot ? [ends[name]] : [];
    };
    return {
      arrange: () => placeChildren(view.element, [...end('header'), ...elementsOf(view.children), ...end('footer')]),
    };
  },
};
