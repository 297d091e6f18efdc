import type { View } from '../component.ts';

/** The width of an element without its padding and border. It is 0 while the element is not displayed. */
export function contentWidth(element: Element): number {
  const { paddingLeft, paddingRight } = getComputedStyle(element);
  const padding = (Number.parseFloat(paddingLeft) || 0) + (Number.parseFloat(paddingRight) || 0);
  return Math.max(0, element.clientWidth - padding);
}

export function windowContentOf(element: Element): HTMLElement | null {
  return element.closest<HTMLElement>('.ark-window-content');
}

/**
 * Calls `layOut` when the component or its window changes size. The function that it returns asks for a call once the
 * frame has been drawn, since a new component has no place before that.
 */
export function followSize({ element, signal }: View, layOut: () => void): () => void {
  let isDue = false;
  let window: Element | null = null;
  const run = (): void => {
    isDue = false;
    if (signal.aborted) return;
    if (!window) {
      window = windowContentOf(element);
      if (window) observer.observe(window);
    }
    layOut();
  };
  // A layout inside the observer's callback would resize what it observes, which the browser reports as an error.
  const observer = new ResizeObserver(() => requestAnimationFrame(run));
  observer.observe(element);
  signal.addEventListener('abort', () => observer.disconnect());
  return () => {
    if (!isDue) queueMicrotask(run);
    isDue = true;
  };
}
