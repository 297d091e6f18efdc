/** How a CheckboxGroup finds the checkboxes of its group, and hears of them. */

import type { View } from '../component.ts';
import { options, text } from '../values.ts';

/** Each group's way to look at its members again. */
export const groupWatchers: Set<() => void> = /* @__PURE__ */ new Set();

export function groupOf(view: View): string | undefined {
  return text(options(view.get('args')).group);
}

export function tellGroups(): void {
  for (const watcher of groupWatchers) watcher();
}

/** A page is a form, so those of other pages and windows are left out. */
export function membersOf(view: View): HTMLInputElement[] {
  const boxes = view.element.closest('form')?.querySelectorAll<HTMLInputElement>('.ark-Checkbox[data-group]') ?? [];
  return [...boxes].filter((box) => box.dataset.group === groupOf(view) && !box.closest('[data-leaving]'));
}
