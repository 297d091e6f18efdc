import type { View } from '../component.ts';
import { button } from '../elements.ts';
import { list, options, text } from '../values.ts';

export const MENU_ITEM_CSS = `
  & .ark-menu-item {
    display: block; width: 100%; min-height: 40px; padding: 0 12px; border: 0; border-radius: 12px;
    background: none; color: inherit; font: inherit; text-align: start; cursor: pointer;
    &:enabled:hover { background: var(--ark-control); }
    &:disabled { opacity: 0.4; }
  }`;

/** A builder's content, or a button for each `{ value, action }`. */
export function menuContent(view: View, content: unknown): HTMLElement[] {
  const slot = view.slot(content);
  if (slot) return [slot];
  return list(content).map((item) => {
    const { value, action, enabled, isEnabled } = options(item);
    const event = text(options(action).$event);
    const element = button('ark-menu-item', () => event && view.send(event), text(value) ?? '');
    element.disabled = (enabled ?? isEnabled) === false;
    return element;
  });
}
