/** The look and the keys that a menu and its submenus share. */

import { focusedNear } from './opener.ts';

export const MENU_BOX_CSS = `
  position: absolute; width: max-content; min-width: 64px; max-width: calc(100cqw - 16px);
  max-height: calc(100cqh - 16px); border-radius: 20px; overflow: hidden auto; box-shadow: 0 4px 24px #0004;
  pointer-events: auto;`;

export const MENU_ROW_CSS = `
  display: flex; flex: none; align-items: center; gap: 8px; min-height: 48px; padding: 4px 12px; border-radius: 16px;
  outline-offset: -2px; font-weight: 500; overflow-wrap: anywhere; cursor: pointer;
  & > img { flex: none; width: 24px; height: 24px; object-fit: contain; }
  &:hover { background-color: var(--ark-control); }`;

const ITEMS = '[role^=menuitem]:not(:disabled, [aria-disabled=true], [inert])';

export function itemsIn(box: Element): HTMLElement[] {
  return [...box.querySelectorAll<HTMLElement>(ITEMS)].filter((item) => !item.closest('[hidden], [inert]'));
}

/** The arrows, Home and End move among the items in `box`, and a letter goes to the next that starts with it. */
export function moveByKeys(box: HTMLElement): void {
  box.addEventListener('keydown', (event) => {
    const [items, { key }] = [itemsIn(box), event];
    const at = items.indexOf(focusedNear(box) as HTMLElement);
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || (at < 0 && event.target !== box)) return;
    const onward = [...items.slice(at + 1), ...items.slice(0, at + 1)];
    const moves: Record<string, HTMLElement | undefined> = {
      ArrowDown: onward[0],
      ArrowUp: items.at(Math.max(at, 0) - 1),
      Home: items[0],
      End: items.at(-1),
    };
    const startsWithKey = (item: HTMLElement): boolean => item.textContent.toLowerCase().startsWith(key.toLowerCase());
    const next = /^\S$/.test(key) ? onward.find(startsWithKey) : moves[key];
    if (next) event.preventDefault();
    next?.focus();
  });
}

/** The clicks that a menu stays open for. */
export const keptOpen = new WeakSet<Event>();
