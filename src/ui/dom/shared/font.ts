import { FontStyle, FontWeight, TextAlign } from '../../enums.ts';
import type { Look, Rule } from '../look.ts';
import { color, length, number, options, pick, quoted, text } from '../values.ts';

const WEIGHTS = {
  [FontWeight.Lighter]: 100,
  [FontWeight.Normal]: 400,
  [FontWeight.Regular]: 400,
  [FontWeight.Medium]: 500,
  [FontWeight.Bold]: 700,
  [FontWeight.Bolder]: 900,
};

const ALIGNS = { [TextAlign.Center]: 'center', [TextAlign.End]: 'end', [TextAlign.JUSTIFY]: 'justify' };

const GENERIC_FAMILY = /^(serif|sans-serif|monospace|cursive)$/;

export const fontWeight = (weight: unknown): number | undefined => pick(WEIGHTS, weight) ?? number(weight);

function fontFamily(value: unknown): Look {
  const names = text(value)?.split(',');
  const families = names?.map((name) => name.trim()).map((name) => (GENERIC_FAMILY.test(name) ? name : quoted(name)));
  return { 'font-family': families && `${families.join(', ')}, system-ui, sans-serif` };
}

export const fontStyles = {
  fontColor: (value) => ({ color: color(value) }),
  fontSize: (size) => ({ 'font-size': length(size) }),
  fontWeight: (weight) => ({ 'font-weight': fontWeight(weight) }),
} satisfies Record<string, Rule>;

export const typefaceStyles = {
  fontStyle: (style) => ({ 'font-style': pick({ [FontStyle.Normal]: 'normal', [FontStyle.Italic]: 'italic' }, style) }),
  fontFamily,
} satisfies Record<string, Rule>;

export function font(value: unknown): Look {
  const { size, weight, style, family } = options(value);
  const { fontSize, fontWeight, fontStyle } = { ...fontStyles, ...typefaceStyles };
  return { ...fontSize(size), ...fontWeight(weight), ...fontStyle(style), ...fontFamily(family) };
}

export const textAlign: Rule = (alignment) => ({ 'text-align': pick(ALIGNS, alignment) });
