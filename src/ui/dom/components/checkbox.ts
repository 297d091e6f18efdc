import { CheckBoxShape } from '../../enums.ts';
import type { Component } from '../component.ts';
import { flag } from '../look.ts';
import { checkable, selectedColor, tickCss } from '../shared/ticks.ts';
import { color } from '../values.ts';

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
