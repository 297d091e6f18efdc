import { ToggleType } from '../../enums.ts';
import type { Component } from '../component.ts';
import { claim, setAttribute } from '../elements.ts';
import { choose, whenSet } from '../shared/control.ts';
import { selectedColor, tickCss } from '../shared/ticks.ts';
import { color, options, pick } from '../values.ts';

const TOGGLES = { [ToggleType.Switch]: 'switch', [ToggleType.Button]: 'button' };

const ON = "[aria-checked='true']";

/** A button and not an input, because one of its types has children. */
export const Toggle: Component = {
  tag: 'button',
  css: `
    font: inherit; cursor: pointer;
    &:not([data-type]) { ${tickCss(ON)} }
    &[data-type='switch'] {
      width: 36px; height: 20px; margin: 6px; border-radius: 9999px; background-color: var(--ark-line);
      &${ON} { background-color: var(--ark-on, var(--ark-accent)); }
      &::after {
        content: ''; position: absolute; top: 2px; left: 2px; height: calc(100% - 4px); aspect-ratio: 1;
        border-radius: 50%; background: var(--ark-knob, #fff);
      }
      &${ON}::after { left: auto; right: 2px; }
    }
    &[data-type='button'] {
      display: grid; place-items: center; min-height: 28px; padding: 0 8px; border-radius: 9999px;
      background-color: var(--ark-control);
      &${ON} { background-color: var(--ark-on, color-mix(in srgb, var(--ark-accent) 20%, transparent)); }
    }`,
  optionNames: ['type', 'isOn'],
  args(given) {
    const type = pick(TOGGLES, options(given).type);
    return { '@type': 'button', '@data-type': type, '@role': type === 'switch' ? 'switch' : 'checkbox' };
  },
  styles: { selectedColor, switchPointColor: (value) => ({ '--ark-knob': color(value) }) },
  uses: ['onChange'],
  mount(view) {
    const { element } = view;
    const show = (isOn: unknown): void => setAttribute(element, 'aria-checked', String(isOn === true));
    const isSet = whenSet(view, 'isOn');
    show(false);
    element.addEventListener('click', (event) => {
      const isOn = !element.matches(ON);
      show(isOn);
      choose(view, 'isOn', isOn, { onChange: [isOn] });
      claim(event);
    });
    return {
      update(changed) {
        const { isOn } = options(view.get('args'));
        if (isSet(changed) && isOn !== undefined) show(isOn);
      },
    };
  },
};
