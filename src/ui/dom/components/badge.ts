import { BadgePosition } from '../../displays/enums.ts';
import { type Component, elementsOf } from '../component.ts';
import { create, setText } from '../elements.ts';
import { placeChildren } from '../place-children.ts';
import { LAYERS_CSS } from '../shared/areas.ts';
import { fontWeight } from '../shared/font.ts';
import { color, isRecord, length, number, options, pick, text } from '../values.ts';

const DEFAULT_MAX_COUNT = 99;
const SIDES = { [BadgePosition.Right]: 'end', [BadgePosition.Left]: 'start' };

/** Undefined if there is no badge. An empty text is a dot. */
function labelOf({ count, maxCount, value }: Record<string, unknown>): string | undefined {
  if (count === undefined) return text(value);
  const [amount, most] = [Math.floor(number(count) ?? 0), Math.floor(number(maxCount) ?? DEFAULT_MAX_COUNT)];
  if (amount < 1) return undefined;
  return amount > most ? `${most}+` : String(amount);
}

export const Badge: Component = {
  css: `
    ${LAYERS_CSS}
    & > .ark-badge {
      --ark-diameter: var(--ark-badge-size, 16px);
      position: absolute; inset-block-start: -2px; inset-inline-end: -2px; display: grid; place-content: center;
      box-sizing: border-box; min-width: var(--ark-diameter); height: var(--ark-diameter); border-radius: 9999px;
      border: var(--ark-badge-stroke, 0) solid var(--ark-badge-line, var(--ark-badge-fill, var(--ark-warning)));
      background: var(--ark-badge-fill, var(--ark-warning)); color: var(--ark-badge-text, #fff); line-height: 1;
      font-size: var(--ark-badge-font, 10px); font-weight: var(--ark-badge-weight, 400); white-space: pre;
      &:not(:empty) { min-height: 1.2em; padding: 0 0.3em; }
    }
    &[data-side] > .ark-badge { inset-block-start: 50%; inset-inline-end: 0; translate: 0 -50%; }
    &[data-side='start'] > .ark-badge { inset-inline: 0 auto; }
    &[data-side='given'] > .ark-badge { inset: var(--ark-badge-y) auto auto var(--ark-badge-x); translate: none; }`,
  optionNames: ['count', 'maxCount', 'value', 'position', 'style'],
  args(given) {
    const { position } = options(given);
    const style = options(options(given).style);
    return {
      '@data-side': isRecord(position) ? 'given' : pick(SIDES, position),
      '--ark-badge-x': length(options(position).x) ?? '0px',
      '--ark-badge-y': length(options(position).y) ?? '0px',
      '--ark-badge-size': length(style.badgeSize),
      '--ark-badge-fill': color(style.badgeColor),
      '--ark-badge-text': color(style.color),
      '--ark-badge-font': length(style.fontSize),
      '--ark-badge-weight': fontWeight(style.fontWeight),
      '--ark-badge-line': color(style.borderColor),
      '--ark-badge-stroke': length(style.borderWidth),
    };
  },
  mount(view) {
    const badge = create('span', 'ark-badge');
    return {
      arrange() {
        const label = labelOf(options(view.get('args')));
        setText(badge, label ?? '');
        placeChildren(view.element, [...elementsOf(view.children), ...(label === undefined ? [] : [badge])]);
      },
    };
  },
};
