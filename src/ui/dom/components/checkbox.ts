import { CheckBoxShape } from '../../enums.ts';
import type { Component } from '../component.ts';
import { flag, type Rule } from '../look.ts';
import { groupOf, tellGroups } from '../shared/check-groups.ts';
import { checkable, selectedColor, tickCss } from '../shared/ticks.ts';
import { color, options, text } from '../values.ts';

export const boxStyles = {
  selectedColor,
  unselectedColor: (value) => ({ '--ark-off': color(value) }),
  shape: (shape) => ({ '@data-square': flag(shape === CheckBoxShape.ROUNDED_SQUARE) }),
} satisfies Record<string, Rule>;

export const Checkbox: Component = {
  tag: 'input',
  isLeaf: true,
  css: `${tickCss(':checked')} &[data-square] { border-radius: 4px; }`,
  optionNames: ['name', 'group'],
  args: (given) => ({
    '@type': 'checkbox',
    '@value': text(options(given).name) ?? '',
    '@data-group': text(options(given).group),
  }),
  styles: { ...boxStyles, select: () => ({ '@data-selects': '' }) },
  uses: ['onChange'],
  accepts: ['mark'],
  mount(view) {
    const box = checkable(view, 'select');
    const tell = (): unknown => groupOf(view) !== undefined && tellGroups();
    view.element.addEventListener('change', tell);
    view.signal.addEventListener('abort', tell);
    return {
      update(changed) {
        box.update?.(changed);
        tell();
      },
    };
  },
};
