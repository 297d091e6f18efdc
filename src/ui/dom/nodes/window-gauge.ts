import type { Component } from '../component.ts';

/** Fills the overlay, and so has the size of the window's content, which it reports. */
export const WindowGauge: Component = {
  css: 'position: absolute; inset: 0; visibility: hidden;',
  mount(view) {
    let hasReported = false;
    const report = (width: number, height: number): void => {
      // A window that is not displayed keeps its last size. The first report always goes, since a page waits for it.
      if (!hasReported || width || height) view.emit('onResize', width, height);
      hasReported = true;
    };
    const observer = new ResizeObserver(([{ contentRect }]) => report(contentRect.width, contentRect.height));
    observer.observe(view.element);
    view.signal.addEventListener('abort', () => observer.disconnect());
    return {
      // An observer is silent in a hidden tab.
      placed() {
        const { width, height } = view.element.getBoundingClientRect();
        if (!hasReported) report(width, height);
      },
    };
  },
};
