import type { Feature } from '../component.ts';
import { button, create } from '../elements.ts';
import { placeChildren } from '../place-children.ts';
import { clamp, list, options, text } from '../values.ts';
import { onActivate } from './events.ts';

const GAP = 4;

export const MENU_CSS = `
.ark-menu {
  position: fixed; inset: auto; min-width: 120px; max-height: 80vh; margin: 0; padding: 4px; overflow: auto;
  border: 0; border-radius: 16px; background: var(--ark-raised); color: var(--ark-text); box-shadow: 0 4px 24px #0004;
}
.ark-menu-item {
  display: block; width: 100%; min-height: 40px; padding: 0 12px; border: 0; border-radius: 12px;
  background: none; color: inherit; font: inherit; text-align: start; cursor: pointer;
  &:enabled:hover { background: var(--ark-control); }
  &:disabled { opacity: 0.4; }
}
`;

/** A popover that a click on the component opens. It holds a builder's content, or a button for each item. */
export const bindMenu: Feature = (view, signal) => {
  const menu = create('div', 'ark-menu');
  menu.popover = 'auto';
  menu.addEventListener('click', () => menu.hidePopover());

  const item = (given: unknown, index: number): HTMLElement => {
    const { value, enabled } = options(given);
    const element = button('ark-menu-item', () => view.emit('bindMenu', index), text(value) ?? '');
    element.disabled = enabled === false;
    return element;
  };
  const fill = (): void => {
    const content = view.all('bindMenu').find((argument) => typeof argument !== 'boolean');
    const slot = view.slot(content);
    placeChildren(menu, slot ? [slot] : list(content).map(item));
  };
  const open = (): void => {
    view.element.closest('.ark-window')?.append(menu);
    menu.showPopover();
    const { left, bottom } = view.element.getBoundingClientRect();
    menu.style.left = `${clamp(left, GAP, innerWidth - menu.offsetWidth - GAP)}px`;
    menu.style.top = `${clamp(bottom + GAP, GAP, innerHeight - menu.offsetHeight - GAP)}px`;
    menu.querySelector<HTMLElement>('button:enabled, [tabindex]')?.focus();
  };

  onActivate(view, signal, open);
  signal.addEventListener('abort', () => menu.remove());
  return { update: (changed) => changed.has('bindMenu') && fill() };
};
