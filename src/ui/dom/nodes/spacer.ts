import type { Component, View } from '../component.ts';
import { Windowing } from '../windowing/windowing.ts';

/** Takes the room of the rows that a lazy loop has not built, before or after those that it has. */
export const Spacer: Component = {
  css: `
    grid-column: 1 / -1; width: 100%; height: var(--ark-extent); overflow-anchor: none;
    &[data-across] { grid-area: 1 / auto / -1; width: var(--ark-extent); max-width: none; height: 1px; }`,
  mount(view) {
    const tell = (): void => {
      const container = scrollingContainerOf(view.parent);
      if (container) Windowing.of(container).changed();
    };
    view.element.hidden = true;
    return { update: tell, placed: tell };
  },
};

/** A Swiper has none, and asks for its pages by itself. */
function scrollingContainerOf(view: View | undefined): View | undefined {
  if (view?.type === 'Swiper') return undefined;
  return view?.type === 'ListItemGroup' || view?.type === 'Wrapper' ? scrollingContainerOf(view.parent) : view;
}
