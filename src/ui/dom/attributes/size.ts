/**
 * In ArkUI a percentage looks through parents that have no size, to the nearest ancestor that has one.
 * - For widths that is what `cqw` does, once each element that has a width is a query container. It knows nothing
 *   of the padding and margins on the way, so `--ark-widest` also keeps an element within its parent.
 * - CSS has no container for heights alone. So `--ark-height` is 100% under a parent that has a height, and elsewhere
 *   `--ark-room`, the nearest height that is known as a length.
 */

import { flag, type Look, type Rule } from '../look.ts';
import { length, number, options } from '../values.ts';

export const SIZE_CSS = `
.ark { --ark-height: var(--ark-room); --ark-widest: 100%; max-width: var(--ark-widest); }
.ark[data-wide], .ark-Row > [data-weighted] { container-type: inline-size; }
.ark[data-tall] { min-height: 0; max-height: none; }
:where([data-tall], .ark-Column > [data-weighted]) > .ark { --ark-height: 100%; --ark-limit: initial; }
.ark[data-wide][data-tall], .ark-Column > [data-wide][data-weighted] {
  container-type: size;
  & > * { --ark-room: 100cqh; }
}
.ark[data-weighted] { min-width: 0; min-height: 0; }
`;

export function horizontal(value: unknown): string | undefined {
  return length(value, (percent) => `${percent}cqw`);
}

function vertical(value: unknown): string | undefined {
  return length(value, (percent) => `calc(var(--ark-height) * ${percent / 100})`);
}

const notNegative = (size: string | undefined): string | undefined => (size?.startsWith('-') ? undefined : size);

const width = (value: unknown): Look => ({ width: notNegative(horizontal(value)) });

const height = (value: unknown): Look => ({ height: notNegative(vertical(value)) });

export function size(value: unknown): Look {
  const given = options(value);
  return { ...('width' in given && width(given.width)), ...('height' in given && height(given.height)) };
}

export const sizeStyles: Record<string, Rule> = {
  width,
  height,
  size,
  constraintSize(value) {
    const { minWidth, maxWidth, minHeight, maxHeight } = options(value);
    return {
      'min-width': horizontal(minWidth),
      'max-width': horizontal(maxWidth),
      'min-height': vertical(minHeight),
      'max-height': vertical(maxHeight),
    };
  },
  aspectRatio: (ratio) => ({ 'aspect-ratio': number(ratio) }),
  layoutWeight(value) {
    const weight = number(value) ?? 0;
    // Weights that add up to less than 1 would leave some of the room unused.
    const [grow, basis] = weight > 0 ? [weight * 100, '0px'] : [];
    return { 'flex-grow': grow, 'flex-basis': basis, '@data-weighted': flag(grow) };
  },
  flexGrow: (grow) => ({ 'flex-grow': number(grow) }),
  flexShrink: (shrink) => ({ 'flex-shrink': number(shrink) }),
  flexBasis: (basis) => ({ 'flex-basis': length(basis) }),
};
