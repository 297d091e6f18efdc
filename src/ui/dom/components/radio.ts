import type { Component } from '../component.ts';
import { choose } from '../shared/control.ts';
import { CHECKED_BY_STATE, checkable, selectedColor, tickCss } from '../shared/ticks.ts';
import { color, options, text } from '../values.ts';

export const Radio: Component = {
  tag: 'input',
  isLeaf: true,
  css: tickCss(':checked'),
  optionNames: ['group'],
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
    const onAnyChange = ({ type, target }: Event): void => {
      const hasLost = wasChecked && !input.checked && target !== input;
      wasChecked = input.checked;
      if (!hasLost) return;
      if (type === 'change') choose(view, 'checked', false, { onChange: [false] });
      else if (view.get('checked') === true && !view.isAhead) choose(view, 'checked', false, {});
    };
    const listening = { capture: true, signal: view.signal };
    document.addEventListener(CHECKED_BY_STATE, onAnyChange, listening);
    document.addEventListener('change', onAnyChange, listening);
    return {
      update(changed) {
        const before = input.checked;
        update?.(changed);
        wasChecked = input.checked;
        if (input.checked && !before) input.dispatchEvent(new Event(CHECKED_BY_STATE));
      },
    };
  },
};
