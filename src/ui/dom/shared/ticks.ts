/** What Toggle, Checkbox and Radio share. */

import type { Behaviour, View } from '../component.ts';
import type { Rule } from '../look.ts';
import { color } from '../values.ts';
import { choose, whenSet } from './control.ts';

/** A round box that shows a tick when `on` matches. */
export const tickCss = (on: string): string => `
  width: 20px; height: 20px; margin: 2px; border: 1px solid var(--ark-off, var(--ark-text-secondary));
  border-radius: 50%; background-color: transparent; appearance: none; cursor: pointer;
  &${on} { border-color: transparent; background-color: var(--ark-on, var(--ark-accent)); }
  &${on}::after {
    content: ''; position: absolute; inset: 16% 34% 28%; border: solid #fff; border-width: 0 2px 2px 0; rotate: 45deg;
  }`;

export const selectedColor: Rule = (value) => ({ '--ark-on': color(value) });

export function checkable(view: View, attribute: string): Behaviour {
  const input = view.element as HTMLInputElement;
  input.addEventListener('change', () => choose(view, attribute, input.checked, { onChange: [input.checked] }));
  const isSet = whenSet(view, attribute);
  return {
    update(changed) {
      if (isSet(changed)) input.checked = view.get(attribute) === true;
    },
  };
}

/** Announces that state has checked a radio, for which a browser fires no event. */
export const CHECKED_BY_STATE = 'ark-checked';
