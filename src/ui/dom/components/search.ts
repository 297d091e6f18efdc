import type { Component } from '../component.ts';
import { font } from '../shared/font.ts';
import { textField } from '../shared/text-field.ts';
import { placeholder, TextInput } from './text-input.ts';

export const Search: Component = {
  ...TextInput,
  args: (given) => ({ ...placeholder(given), '@type': 'search' }),
  styles: { ...TextInput.styles, textFont: font },
  accepts: ['searchButton', 'searchIcon', 'cancelButton', 'copyOption', 'enableKeyboardOnFocus'],
  mount: (view) => textField(view, 'value'),
};
