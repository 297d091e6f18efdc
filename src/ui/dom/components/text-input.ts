import { EnterKeyType, InputType } from '../../enums.ts';
import type { Component } from '../component.ts';
import type { Look } from '../look.ts';
import { FIELD_CSS } from '../shared/field.ts';
import { fontStyles, fontWeight, textAlign } from '../shared/font.ts';
import { textField } from '../shared/text-field.ts';
import { color, length, options, pick, text } from '../values.ts';

/** These pick a keyboard and not the element's type, since a number or email field has no caret that can be set. */
const KEYBOARDS = {
  [InputType.Number]: 'numeric',
  [InputType.NUMBER_PASSWORD]: 'numeric',
  [InputType.NUMBER_DECIMAL]: 'decimal',
  [InputType.PhoneNumber]: 'tel',
  [InputType.Email]: 'email',
  [InputType.URL]: 'url',
};

const SECRETS: unknown[] = [InputType.Password, InputType.NUMBER_PASSWORD, InputType.NEW_PASSWORD];

const ENTER_KEYS = {
  [EnterKeyType.Go]: 'go',
  [EnterKeyType.Search]: 'search',
  [EnterKeyType.Send]: 'send',
  [EnterKeyType.Next]: 'next',
  [EnterKeyType.Done]: 'done',
  [EnterKeyType.PREVIOUS]: 'previous',
};

export const placeholder = (given: unknown): Look => ({ '@placeholder': text(options(given).placeholder) });

export const TextInput: Component = {
  tag: 'input',
  isLeaf: true,
  css: `
    ${FIELD_CSS} width: 100cqw; min-width: 0; caret-color: var(--ark-accent);
    .ark-Row > &:not([data-wide]) { flex-shrink: 1; }
    &::placeholder {
      color: var(--ark-hint-color, var(--ark-text-secondary));
      font-size: var(--ark-hint-size); font-weight: var(--ark-hint-weight);
    }`,
  optionNames: ['text', 'placeholder', 'controller'],
  args: placeholder,
  styles: {
    ...fontStyles,
    textAlign,
    type: (type) => ({ '@type': SECRETS.includes(type) ? 'password' : undefined, '@inputmode': pick(KEYBOARDS, type) }),
    enterKeyType: (key) => ({ '@enterkeyhint': pick(ENTER_KEYS, key) }),
    caretColor: (value) => ({ 'caret-color': color(value) }),
    placeholderColor: (value) => ({ '--ark-hint-color': color(value) }),
    placeholderFont: (value) => ({
      '--ark-hint-size': length(options(value).size),
      '--ark-hint-weight': fontWeight(options(value).weight),
    }),
  },
  uses: ['maxLength', 'inputFilter', 'onChange', 'onSubmit', 'onEditChange'],
  accepts: ['style', 'copyOption', 'showPasswordIcon', 'showUnderline', 'cancelButton', 'enableKeyboardOnFocus'],
  mount: (view) => textField(view, 'text'),
};
