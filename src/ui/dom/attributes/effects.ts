import type { AttributeGroup } from '../component.ts';
import { flag, type Look, type Rule } from '../look.ts';
import { shadow } from '../shared/shadow.ts';
import { angle, number } from '../values.ts';

/** Each CSS filter, with the amount at which it does nothing. Two lists interpolate only if they have the same order. */
const NEUTRAL = {
  grayscale: 0,
  brightness: 1,
  saturate: 1,
  contrast: 1,
  invert: 0,
  sepia: 0,
  'hue-rotate': 0,
  blur: 0,
};

const pixels = (radius: unknown): string => `${Math.max(number(radius) ?? 0, 0)}px`;

/** Leaves its amount for `joined`. It names `filter` too, which tells the `animation` attribute what it affects. */
function filter(name: keyof typeof NEUTRAL, amountOf?: (value: unknown) => string | undefined): Rule {
  return (value) => {
    const amount = amountOf ? (amountOf(value) ?? 0) : Math.max(number(value) ?? NEUTRAL[name], 0);
    return { [`--ark-filter-${name}`]: amount, filter: undefined };
  };
}

function joined(look: Look): Look {
  const given = Object.entries(NEUTRAL).flatMap(([name, neutral]) => {
    const amount = look[`--ark-filter-${name}`];
    return amount === undefined ? [] : { name, css: `${name}(${amount})`, isNeutral: number(amount) === neutral };
  });
  const taken: Look = Object.fromEntries(given.map(({ name }) => [`--ark-filter-${name}`, undefined]));
  return given.every(({ isNeutral }) => isNeutral)
    ? taken
    : { ...taken, filter: given.map(({ css }) => css).join(' ') };
}

export const effects: AttributeGroup = {
  css: ':where(.ark[data-clipped]) { overflow: clip; }',
  styles: {
    shadow: (value) => ({ 'box-shadow': shadow(value) }),
    blur: /* @__PURE__ */ filter('blur', pixels),
    grayscale: /* @__PURE__ */ filter('grayscale'),
    brightness: /* @__PURE__ */ filter('brightness'),
    saturate: /* @__PURE__ */ filter('saturate'),
    contrast: /* @__PURE__ */ filter('contrast'),
    invert: /* @__PURE__ */ filter('invert'),
    sepia: /* @__PURE__ */ filter('sepia'),
    hueRotate: /* @__PURE__ */ filter('hue-rotate', angle),
    backdropBlur: (radius) => ({ 'backdrop-filter': number(radius) ? `blur(${pixels(radius)})` : undefined }),
    clip: (isClipped) => ({ '@data-clipped': flag(isClipped === true) }),
  },
  settle: joined,
};
