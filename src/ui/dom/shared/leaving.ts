/**
 * Whether a press, a scroll or a move of the focus is outside the element. A press inside it on what takes no focus,
 * such as any button in Safari on a Mac, moves the focus to a box around it, and that does not count.
 */
export function isAwayFrom(element: Element, event: Event): boolean {
  if (event.composedPath().includes(element)) return false;
  const target = event.composedPath()[0] as Element;
  return event.type !== 'focusin' || !target.contains(element) || target.matches(':focus-visible');
}
