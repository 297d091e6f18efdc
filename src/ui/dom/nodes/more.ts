import type { Component } from '../component.ts';

/** How far outside the visible part of a list its next items are built. */
const NEAR = '400px';

export const More: Component = {
  css: 'width: 1px; height: 1px; grid-column: 1 / -1;',
  mount(view) {
    const margins = { rootMargin: NEAR, scrollMargin: NEAR };
    const observer = new IntersectionObserver((entries) => {
      if (entries.at(-1)?.isIntersecting) view.emit('onNear');
    }, margins);
    view.signal.addEventListener('abort', () => observer.disconnect());
    // An observer tells only of changes, and the marker may still be near after more items have been put before it.
    const lookAgain = (): void => {
      observer.unobserve(view.element);
      observer.observe(view.element);
    };
    return { update: lookAgain, placed: lookAgain };
  },
};
