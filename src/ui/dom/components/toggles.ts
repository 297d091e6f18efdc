import { CheckBoxShape, ToggleType } from '../../enums.ts';
import type { Behaviour, Component, View } from '../component.ts';
import { claim, setAttribute } from '../elements.ts';
import { flag, type Rule } from '../look.ts';
import { color, options, pick, text } from '../values.ts';

const TOGGLES = { [ToggleType.Switch]: 'switch', [ToggleType.Button]: 'button' };

/** A round box that shows a tick when `on` matches. */
const tickCss = (on: string): string => `
  width: 20px; height: 20px; margin: 2px; border: 1px solid var(--ark-off, var(--ark-text-secondary));
  border-radius: 50%; background-color: transparent; appearance: none; cursor: pointer;
  &${on} { border-color: transparent; background-color: var(--ark-on, var(--ark-accent)); }
  &${on}::after {
    content: ''; position: absolute; inset: 16% 34% 28%; border: solid #fff; border-width: 0 2px 2px 0; rotate: 45deg;
  }`;

const selectedColor: Rule = (value) => ({ '--ark-on': color(value) });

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
  args(given) {
    const type = pick(TOGGLES, options(given).type);
    return { '@type': 'button', '@data-type': type, '@role': type === 'switch' ? 'switch' : 'checkbox' };
  },
  styles: { selectedColor, switchPointColor: (value) => ({ '--ark-knob': color(value) }) },
  uses: ['onChange'],
  mount(view) {
    const { element } = view;
    const show = (isOn: unknown): void => setAttribute(element, 'aria-checked', String(isOn === true));
    show(false);
    element.addEventListener('click', (event) => {
      const isOn = !element.matches(ON);
      show(isOn);
      view.emitChange({ $isOn: [isOn], onChange: [isOn] });
      claim(event);
    });
    return {
      update(changed) {
        const { isOn } = options(view.get('args'));
        if (changed.has('args') && isOn !== undefined && !view.isAhead) show(isOn);
      },
    };
  },
};

function checkable(view: View, attribute: string): Behaviour {
  const input = view.element as HTMLInputElement;
  input.addEventListener('change', () => {
    view.emitChange({ [`$${attribute}`]: [input.checked], onChange: [input.checked] });
  });
  return {
    update(changed) {
      if (changed.has(attribute) && !view.isAhead) input.checked = view.get(attribute) === true;
    },
  };
}

export const Checkbox: Component = {
  tag: 'input',
  isLeaf: true,
  css: `${tickCss(':checked')} &[data-square] { border-radius: 4px; }`,
  args: () => ({ '@type': 'checkbox' }),
  styles: {
    selectedColor,
    unselectedColor: (value) => ({ '--ark-off': color(value) }),
    shape: (shape) => ({ '@data-square': flag(shape === CheckBoxShape.ROUNDED_SQUARE) }),
  },
  uses: ['select', 'onChange'],
  accepts: ['mark'],
  mount: (view) => checkable(view, 'select'),
};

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
