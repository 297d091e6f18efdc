import type { Component } from '../component.ts';
import { checkable, selectedColor, tickCss } from '../shared/ticks.ts';
import { color, options, text } from '../values.ts';

export const Radio: Component = {
  tag: 'input',
  isLeaf: true,
  css: tickCss(':checked'),
  args: (given) => ({ '@type': 'radio', '@name': `group:${text(options(given).group) ?? ''}` }),
  styles: {
    radioStyle: (value) => ({
      ...selectedColor(options(value).checkedBackgroundColor),
      '--ark-off': color(options(value).uncheckedBorderColor),
    }),
  },
  uses: ['checked', 'onChange'],
  mount(view) {
    const input = view.element as HTMLInputElement;
    const { update } = checkable(view, 'checked');
    let wasChecked = false;
    // A browser tells only the radio that gets the check. This tells the one that loses it, and first.
    const onAnyChange = ({ target }: Event): void => {
      if (wasChecked && !input.checked && target !== input) view.emitChange({ $checked: [false], onChange: [false] });
      wasChecked = input.checked;
    };
    document.addEventListener('change', onAnyChange, { capture: true, signal: view.signal });
    return {
      update(changed) {
        update?.(changed);
        wasChecked = input.checked;
      },
    };
  },
};
