import { CancelButtonStyle } from '../../enums.ts';
import type { Behaviour, Component, View } from '../component.ts';
import { button, claim, create, setAttribute } from '../elements.ts';
import { changeLook, flag, type Look, type Rule } from '../look.ts';
import { placeChildren } from '../place-children.ts';
import { FIELD_CSS } from '../shared/field.ts';
import { font } from '../shared/font.ts';
import { fillOnce, GLYPH_CSS, glyph, labelled, PLAIN_BUTTON_CSS, picture } from '../shared/glyphs.ts';
import { textField } from '../shared/text-field.ts';
import { color, length, number, options, text } from '../values.ts';
import { TextInput } from './text-input.ts';

const LENS = 'M4 10.5a6.5 6.5 0 1 0 13 0a6.5 6.5 0 1 0-13 0M15.5 15.5l5 5';
const CROSS = 'M6 6l12 12M18 6L6 18';

const { type, enterKeyType, ...textStyles } = TextInput.styles as Record<string, Rule>;

/** For the attributes that `inputLook` gives to the field, and that the box around it must not have. */
const ofTheInput: Rule = () => ({});

function inputLook(view: View): Look {
  const hint = text(options(view.get('args')).placeholder);
  const isSkipped = view.get('focusable') === false || (number(view.get('tabIndex')) ?? 0) < 0;
  const keyboard = { ...type(view.get('type')), ...enterKeyType(view.get('enterKeyType')) };
  return {
    ...keyboard,
    '@type': keyboard['@type'] ?? 'search',
    '@placeholder': hint,
    '@aria-label': text(view.get('accessibilityText')) ?? (hint || 'Search'),
    '@aria-description': text(view.get('accessibilityDescription')),
    '@tabindex': isSkipped ? -1 : undefined,
    '@disabled': flag(view.get('enabled') === false),
  };
}

/** The box and its field act as one control. */
function forwardToInput(view: View, input: HTMLInputElement): void {
  const { element } = view;
  element.addEventListener('click', (event) => {
    claim(event);
    // The box is a label, which would send the field a second click.
    if (event.target !== input) event.preventDefault();
  });
  element.addEventListener('focus', () => input.focus());
  element.addEventListener('mousedown', (event) => {
    if (event.target === input) return;
    event.preventDefault();
    // Submitting must not bring up a phone's keyboard.
    if (!(event.target as Element).closest('button')) input.focus();
  });
  // A click in a field activates nothing around that field, not even this box.
  input.addEventListener('click', (event) => {
    if (!element.hasAttribute('data-clickable')) return;
    event.stopPropagation();
    element.dispatchEvent(new PointerEvent('click', event));
  });
}

function mount(view: View): Behaviour {
  const input = create('input', '');
  const { update, commands, submit } = textField(view, 'value', input);
  const icon = create('span', 'ark-search-icon');
  const search = button('ark-search-button', submit);
  const clear = button('ark-search-clear', () => {
    input.focus();
    input.value = '';
    input.dispatchEvent(new Event('input'));
  });
  let look: Look = {};
  const showButtons = (): void => {
    const { style } = options(view.get('cancelButton'));
    const clears = style === CancelButtonStyle.CONSTANT || (style !== CancelButtonStyle.INVISIBLE && input.value);
    search.disabled = !input.value && Boolean(options(view.all('searchButton')[1]).autoDisable);
    placeChildren(view.element, [icon, input, ...(clears ? [clear] : []), ...(search.textContent ? [search] : [])]);
  };
  labelled(clear, 'Clear');
  input.addEventListener('input', showButtons);
  forwardToInput(view, input);
  return {
    commands,
    update() {
      const before = look;
      const lens = options(view.get('searchIcon')).src ?? options(view.get('args')).icon;
      const cross = options(options(view.get('cancelButton')).icon).src;
      const label = text(view.get('searchButton')) ?? '';
      look = inputLook(view);
      changeLook(input, before, look);
      for (const each of [clear, search]) setAttribute(each, 'tabindex', look['@tabindex']);
      fillOnce(icon, lens, () => [picture(lens, glyph(LENS))]);
      fillOnce(clear, cross, () => [picture(cross, glyph(CROSS))]);
      // Without a name of its own, Testing Library would call it after the label that it is in.
      fillOnce(labelled(search, label), label, () => [label]);
      update();
      showButtons();
    },
  };
}

export const Search: Component = {
  tag: 'label',
  isLeaf: true,
  css: `
    ${FIELD_CSS} display: flex; align-items: center; gap: 8px; width: 100cqw; min-width: 0; padding: 0 12px;
    caret-color: var(--ark-accent); cursor: text;
    .ark-Row > &:not([data-wide]) { flex-shrink: 1; }
    &:has(> input:focus-visible) { outline: 2px solid var(--ark-accent); outline-offset: -2px; }
    &[inert] { opacity: 0.4; }
    & > input {
      flex: 1; align-self: stretch; width: 0; padding: 0; border: 0; outline: none; appearance: none;
      background: none; color: inherit; font: inherit; text-align: inherit; letter-spacing: inherit;
      &::-webkit-search-cancel-button { display: none; }
      &::placeholder {
        color: var(--ark-hint-color, var(--ark-text-secondary));
        font-size: var(--ark-hint-size); font-weight: var(--ark-hint-weight);
      }
    }
    & > .ark-search-icon { color: var(--ark-lens-color, var(--ark-text-secondary)); font-size: var(--ark-lens-size, 16px); }
    & > button { ${PLAIN_BUTTON_CSS} flex: none; border-radius: 16px; }
    & > .ark-search-clear {
      padding: 6px; color: var(--ark-cross-color, var(--ark-text-secondary)); font-size: var(--ark-cross-size, 16px);
    }
    & > .ark-search-button {
      position: relative; margin-inline-end: -8px; padding: 6px 12px; font-weight: 500; white-space: nowrap;
      color: var(--ark-submit-color, var(--ark-accent)); font-size: var(--ark-submit-size, 16px);
      &::before { content: ''; position: absolute; inset: 20% auto 20% -4px; border-left: 1px solid var(--ark-line); }
    }
    ${GLYPH_CSS}`,
  optionNames: ['value', 'placeholder', 'icon', 'controller'],
  args: () => ({ '@tabindex': -1 }),
  styles: {
    ...textStyles,
    type: ofTheInput,
    enterKeyType: ofTheInput,
    focusable: ofTheInput,
    tabIndex: ofTheInput,
    accessibilityText: ofTheInput,
    accessibilityDescription: ofTheInput,
    textFont: font,
    letterSpacing: (spacing) => ({ 'letter-spacing': length(spacing) }),
    caretStyle: (style) => ({ 'caret-color': color(options(style).color) }),
    searchIcon: (icon) => ({
      '--ark-lens-color': color(options(icon).color),
      '--ark-lens-size': length(options(icon).size),
    }),
    searchButton: (_, style) => ({
      '--ark-submit-color': color(options(style).fontColor),
      '--ark-submit-size': length(options(style).fontSize),
    }),
    cancelButton(given) {
      const { icon } = options(given);
      return {
        '--ark-cross-color': color(options(icon).color),
        '--ark-cross-size': length(options(icon).size),
      };
    },
  },
  uses: ['maxLength', 'inputFilter', 'onChange', 'onSubmit', 'onEditChange'],
  accepts: [
    ...['copyOption', 'enableKeyboardOnFocus', 'selectionMenuHidden', 'selectedBackgroundColor', 'enablePreviewText'],
    ...['enableHapticFeedback', 'keyboardAppearance', 'minFontSize', 'maxFontSize', 'minFontScale', 'maxFontScale'],
  ],
  mount,
};
