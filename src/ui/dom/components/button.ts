import { ButtonRole, ButtonStyleMode, ButtonType, ControlSize } from '../../enums.ts';
import { type Component, elementsOf } from '../component.ts';
import { create, setText } from '../elements.ts';
import { flag, type Rule } from '../look.ts';
import { placeChildren } from '../place-children.ts';
import { fontStyles } from '../shared/font.ts';
import { options, pick, text } from '../values.ts';

const SHAPES = { [ButtonType.Normal]: 'square', [ButtonType.Capsule]: 'capsule', [ButtonType.Circle]: 'circle' };
const MODES = { [ButtonStyleMode.NORMAL]: 'normal', [ButtonStyleMode.TEXTUAL]: 'textual' };

/** Each is both an option and an attribute. */
const variants: Record<string, Rule> = {
  type: (type) => ({ '@data-shape': pick(SHAPES, type) }),
  buttonStyle: (mode) => ({ '@data-mode': pick(MODES, mode) }),
  controlSize: (size) => ({ '@data-small': flag(size === ControlSize.SMALL) }),
  role: (role) => ({ '@data-warning': flag(role === ButtonRole.ERROR) }),
  stateEffect: (hasEffect) => ({ '@data-still': flag(hasEffect === false) }),
};

export const Button: Component = {
  tag: 'button',
  css: `
    --ark-tint: var(--ark-accent);
    display: flex; align-items: center; justify-content: center; border-radius: 20px;
    background-color: var(--ark-tint); color: #fff; font: inherit; font-size: 16px; font-weight: 500; cursor: pointer;
    &:where([data-labelled]) { min-height: 40px; padding: 4px 16px; overflow: hidden; }
    &:where([data-labelled][data-small]) { min-height: 28px; padding: 2px 8px; font-size: 12px; }
    &[data-warning] { --ark-tint: var(--ark-warning); }
    &[data-mode] { background-color: var(--ark-control); color: var(--ark-tint); }
    &[data-mode='textual'] { background-color: transparent; }
    &[data-shape='square'] { border-radius: 0; }
    &[data-shape='capsule'] { border-radius: 9999px !important; }
    &[data-shape='circle'] { padding: 0; border-radius: 50% !important; aspect-ratio: 1; }
    &:enabled:hover { box-shadow: inset 0 0 0 100vmax #80808026; }
    &:enabled:active:not([data-still]) { box-shadow: inset 0 0 0 100vmax #0003; }
    & > .ark-label { overflow: hidden; text-overflow: ellipsis; white-space: pre; }`,
  optionNames: ['type', 'buttonStyle', 'controlSize', 'role', 'stateEffect'],
  args(first, second) {
    const hasLabel = text(first) !== undefined;
    const given = options(second ?? first);
    const looks = Object.entries(variants).map(([name, rule]) => rule(given[name]));
    return Object.assign({ '@type': 'button', '@data-labelled': flag(hasLabel) }, ...looks);
  },
  styles: { ...fontStyles, ...variants },
  accepts: ['labelStyle'],
  mount(view) {
    const label = create('span', 'ark-label');
    return {
      arrange() {
        setText(label, text(view.get('args')) ?? '');
        placeChildren(view.element, view.children.length ? elementsOf(view.children) : [label]);
      },
    };
  },
};
