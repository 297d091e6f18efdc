import { FontStyle, FontWeight, TextAlign, TextCase, TextDecorationStyle, TextDecorationType } from '../../enums.ts';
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
const LINES = {
  [TextDecorationType.Underline]: 'underline',
  [TextDecorationType.Overline]: 'overline',
  [TextDecorationType.LineThrough]: 'line-through',
};
const LINE_STYLES = {
  [TextDecorationStyle.DOUBLE]: 'double',
  [TextDecorationStyle.DOTTED]: 'dotted',
  [TextDecorationStyle.DASHED]: 'dashed',
  [TextDecorationStyle.WAVY]: 'wavy',
};
const ALIGNS = { [TextAlign.Center]: 'center', [TextAlign.End]: 'end', [TextAlign.JUSTIFY]: 'justify' };
const CASES = { [TextCase.LowerCase]: 'lowercase', [TextCase.UpperCase]: 'uppercase' };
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
  fontStyle: (style) => ({ 'font-style': pick({ [FontStyle.Normal]: 'normal', [FontStyle.Italic]: 'italic' }, style) }),
  fontFamily,
} satisfies Record<string, Rule>;

export function font(value: unknown): Look {
  const { size, weight, style, family } = options(value);
  const { fontSize, fontWeight, fontStyle } = fontStyles;
  return { ...fontSize(size), ...fontWeight(weight), ...fontStyle(style), ...fontFamily(family) };
}

export const textAlign: Rule = (alignment) => ({ 'text-align': pick(ALIGNS, alignment) });

/** For whatever holds running text. */
export const textStyles: Record<string, Rule> = {
  ...fontStyles,
  font,
  lineHeight: (height) => ({ 'line-height': number(height) === 0 ? undefined : length(height) }),
  letterSpacing: (spacing) => ({ 'letter-spacing': length(spacing) }),
  textCase: (textCase) => ({ 'text-transform': pick(CASES, textCase) }),
  decoration(value) {
    const { type, color: lineColor, style } = options(value);
    return {
      'text-decoration-line': pick(LINES, type),
      'text-decoration-color': color(lineColor),
      'text-decoration-style': pick(LINE_STYLES, style),
    };
  },
};
