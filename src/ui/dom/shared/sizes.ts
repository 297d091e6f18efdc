/**
 * In ArkUI a percentage looks through parents that have no size, to the nearest ancestor that has one.
 * - For widths that is what `cqw` does, once each element that has a width is a query container. It knows nothing
 *   of the padding and margins on the way, so `--ark-widest` also keeps an element within its parent.
 * - CSS has no container for heights alone. So `--ark-height` is 100% under a parent that has a height, and elsewhere
 *   `--ark-room`, the nearest height that is known as a length.
 */

import type { Look } from '../look.ts';
import { length, options } from '../values.ts';

export function horizontal(value: unknown): string | undefined {
  return length(value, (percent) => `${percent}cqw`);
}

export function vertical(value: unknown): string | undefined {
  return length(value, (percent) => `calc(var(--ark-height) * ${percent / 100})`);
}

const notNegative = (size: string | undefined): string | undefined => (size?.startsWith('-') ? undefined : size);

export const width = (value: unknown): Look => ({ width: notNegative(horizontal(value)) });

export const height = (value: unknown): Look => ({ height: notNegative(vertical(value)) });

export function size(value: unknown): Look {
  const given = options(value);
  return { ...('width' in given && width(given.width)), ...('height' in given && height(given.height)) };
}

function kindOf(size: Look[string]): 'fixed' | 'relative' | undefined {
  if (size === undefined) return undefined;
  return /^[\d.]+px$/.test(String(size)) ? 'fixed' : 'relative';
}

/** Adds what follows from the size, the margins and the padding together. */
export function sizing(look: Look): Look {
  const { width, height } = look;
  return {
    '@data-wide': kindOf(width),
    '@data-tall': kindOf(height),
    '--ark-widest': widest(look),
    ...(kindOf(height) === 'fixed' && { '--ark-room': less(height, look['padding-top'], look['padding-bottom']) }),
  };
}

/** Undefined for the default, which is the room in the parent. */
function widest(look: Look): string | undefined {
  const { width, 'margin-left': left, 'margin-right': right, '@data-positioned': positioned } = look;
  const mayStickOut = width !== undefined && !(Number(/^([\d.]+)cqw$/.exec(String(width))?.[1]) <= 100);
  if (mayStickOut) return 'none';
  return (left || right) && positioned === undefined ? less('100%', left, right) : undefined;
}

function less(whole: Look[string], ...parts: Look[string][]): string {
  return `calc(${[whole, ...parts.filter(Boolean)].join(' - ')})`;
}

export const SIZE_CSS = `
.ark { --ark-height: var(--ark-room); --ark-widest: 100%; max-width: var(--ark-widest); }
.ark[data-wide] { container-type: inline-size; }
.ark[data-tall] { min-height: 0; max-height: none; }
:where([data-tall]) > .ark { --ark-height: 100%; --ark-limit: initial; }
.ark[data-wide][data-tall] { container-type: size; & > * { --ark-room: 100cqh; } }
`;
