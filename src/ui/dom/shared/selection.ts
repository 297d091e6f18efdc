/**
 * Keeps a drag that starts on something unselectable from selecting the text that it passes over, as it would in WebKit.
 * Call it with the drag's `pointerdown`.
 */
export function keepFromSelecting(down: PointerEvent): void {
  const target = down.composedPath()[0] as Element;
  if (down.button || target.matches('input, textarea')) return;
  if (getComputedStyle(target).getPropertyValue('-webkit-user-select') !== 'none') return;
  const press = new AbortController();
  const during = { signal: press.signal, capture: true };
  // `selectstart` does not leave a shadow tree, so the target's own root needs a listener too.
  for (const root of [document, target.getRootNode()]) {
    root.addEventListener('selectstart', (event) => event.preventDefault(), during);
  }
  // A gesture that wins dispatches a cancellation of its own, while the button is still down.
  for (const type of ['pointerup', 'pointercancel']) {
    addEventListener(type, ({ isTrusted }) => isTrusted && press.abort(), during);
  }
}
