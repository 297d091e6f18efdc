import { TextCase, TextDecorationStyle, TextDecorationType } from '../../enums.ts';
import type { AttributeGroup } from '../component.ts';
import { font } from '../shared/font.ts';
import { color, length, number, options, pick } from '../values.ts';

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
const CASES = { [TextCase.LowerCase]: 'lowercase', [TextCase.UpperCase]: 'uppercase' };

export const typography: AttributeGroup = {
  only: ['Text', 'Span'],
  styles: {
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
  },
};
