const FOCUSABLE = 'button, input, select, textarea, iframe, [tabindex]';

/** Focuses the element or, as a container passes the focus on, the first thing in it that takes it. */
export function focusInto(element: HTMLElement): boolean {
  return [element, ...element.querySelectorAll<HTMLElement>(FOCUSABLE)].some((each) => {
    // A browser lets a scrolling element take the focus, and a script focus one with `focusable(false)`.
    if (!each.matches(FOCUSABLE) || each.matches('[tabindex="-1"]')) return false;
    each.focus();
    return (each.getRootNode() as Document | ShadowRoot).activeElement === each;
  });
}

/** An app moves the focus only where that takes it from nobody who is typing elsewhere on the page. */
export function mayTakeFocus(element: HTMLElement): boolean {
  const own = element.closest('.ark-window');
  const active = (element.getRootNode() as Document | ShadowRoot).activeElement ?? document.activeElement;
  if (!active || active === document.body || own?.contains(active)) return true;
  return own?.hasAttribute('data-foreground') === true && !active.matches('input, textarea, [contenteditable]');
}
