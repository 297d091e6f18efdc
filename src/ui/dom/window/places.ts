/** Where an element stood, to find its neighbours once it is gone. */
export interface WindowPlace {
  parent: HTMLElement;
  index: number;
}

/** The places of `element` and of its ancestors inside `top`, innermost first. */
export function placesOf(element: HTMLElement, top: Element): WindowPlace[] {
  const parent = element.parentElement;
  if (element === top || !parent) return [];
  return [{ parent, index: Array.prototype.indexOf.call(parent.children, element) }, ...placesOf(parent, top)];
}

/** Focuses what now stands in the innermost place that is left, else what is before it, else their parent. */
export function focusNear(places: WindowPlace[]): void {
  for (const { parent, index } of places.filter(({ parent }) => parent.isConnected)) {
    const before = Math.min(index, parent.children.length) - 1;
    if ([parent.children[index], parent.children[before], parent].some(takesFocus)) return;
  }
}

function takesFocus(element: Element | undefined): boolean {
  if (!(element instanceof HTMLElement)) return false;
  const hasFocus = (): boolean => element.matches(':focus');
  element.focus({ preventScroll: true });
  if (hasFocus() || element.hasAttribute('tabindex')) return hasFocus();

  // It is focusable only until the focus moves on, so that later clicks do not land on it.
  const release = (): void => {
    // Leaving the browser's tab blurs it too, but the focus comes back.
    if ((element.getRootNode() as Document | ShadowRoot).activeElement === element) return;
    element.removeEventListener('blur', release);
    if (element.tabIndex === -1) element.removeAttribute('tabindex');
  };
  element.tabIndex = -1;
  element.addEventListener('blur', release);
  element.focus({ preventScroll: true });
  release();
  return hasFocus();
}
