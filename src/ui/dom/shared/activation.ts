import type { View } from '../component.ts';
import { claim, isControl } from '../elements.ts';
import type { Look } from '../look.ts';

const FIELDS = 'input, textarea, select';

/** Calls `act` for a click, Enter or Space that nothing further inside has taken. */
export function onActivate({ element }: View, signal: AbortSignal, act: (event: MouseEvent) => void): void {
  const onClick = (event: MouseEvent): void => {
    const field = (event.target as Element).closest(FIELDS);
    if ((!field || field === element) && claim(event)) act(event);
  };
  const onKey = (event: KeyboardEvent): void => {
    const isPress = event.key === 'Enter' || event.key === ' ';
    if (!isPress || event.target !== element || isControl(element) || event.defaultPrevented) return;
    event.preventDefault();
    element.click();
  };
  element.addEventListener('click', onClick, { signal });
  element.addEventListener('keydown', onKey, { signal });
}

/** Lets the keyboard reach what a click activates. */
export function activatable(look: Look, view: View): Look {
  if (isControl(view.element)) return {};
  return {
    '@data-clickable': '',
    '@tabindex': look['@tabindex'] ?? 0,
    '@role': view.component.canBeButton ? 'button' : look['@role'],
  };
}

export const ACTIVATABLE_CSS = '.ark[data-clickable] { cursor: pointer; }';
