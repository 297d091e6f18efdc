/**
 * A layer may open under a finger that is still down, as by a long press. Lifting that finger would click what lies
 * there by then, its mask or an item, so the click is cancelled. `content` is the window's.
 */
export function ignoreHeldFinger(content: HTMLElement, signal: AbortSignal): void {
  const cancelClick = (event: TouchEvent): void => {
    if (event.cancelable) event.preventDefault();
  };
  const stop = (): void => content.removeEventListener('touchend', cancelClick, true);
  content.addEventListener('touchend', cancelClick, { capture: true, passive: false, signal });
  content.addEventListener('touchstart', stop, { capture: true, passive: true, once: true, signal });
}
