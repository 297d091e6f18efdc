import { CopyOptions, TextOverflow, WordBreak } from '../../enums.ts';
import type { AttributeGroup } from '../component.ts';
import { textAlign } from '../shared/font.ts';
import { shadow } from '../shared/shadow.ts';
import { length, number, options, pick } from '../values.ts';

const BREAKS = { [WordBreak.BREAK_ALL]: 'break-all' };

export const paragraphs: AttributeGroup = {
  only: ['Text'],
  css: `
    .ark-Text[data-lines] { display: -webkit-box; -webkit-box-orient: vertical; -webkit-box-pack: center; overflow: hidden; }
    .ark-Text[data-lines='1'] { display: block; white-space: nowrap; }`,
  styles: {
    textAlign,
    maxLines(value) {
      const lines = number(value);
      return { '@data-lines': lines, '-webkit-line-clamp': lines };
    },
    textOverflow: (value) => ({
      'text-overflow': options(value).overflow === TextOverflow.Ellipsis ? 'ellipsis' : undefined,
    }),
    textIndent: (indent) => ({ 'text-indent': length(indent) }),
    textShadow: (value) => ({ 'text-shadow': [value].flat().map(shadow).join(', ') }),
    wordBreak: (rule) => ({ 'word-break': pick(BREAKS, rule) }),
    copyOption(option) {
      const selects = option === CopyOptions.None ? 'none' : 'text';
      return { '-webkit-user-select': selects, 'user-select': selects };
    },
  },
};
