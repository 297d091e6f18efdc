import { CopyOptions, TextOverflow, WordBreak } from '../../enums.ts';
import type { Component } from '../component.ts';
import { textAlign, textStyles } from '../shared/font.ts';
import { textOrChildren } from '../shared/running-text.ts';
import { shadow } from '../shared/shadow.ts';
import { length, number, options, pick } from '../values.ts';

const BREAKS = { [WordBreak.BREAK_ALL]: 'break-all' };

export const Text: Component = {
  css: `
    --ark-align-y: safe center; align-content: var(--ark-align-y);
    color: var(--ark-text); font-size: 16px; font-weight: 400; text-align: start;
    white-space: pre-wrap; overflow-wrap: anywhere;
    &[data-lines] { display: -webkit-box; -webkit-box-orient: vertical; -webkit-box-pack: center; overflow: hidden; }
    &[data-lines='1'] { display: block; white-space: nowrap; }
    &[data-clickable] { -webkit-user-select: none; user-select: none; }`,
  canBeButton: true,
  styles: {
    ...textStyles,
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
    copyOption: (option) => ({ 'user-select': option === CopyOptions.None ? 'none' : 'text' }),
  },
  accepts: ['minFontSize', 'maxFontSize', 'minFontScale', 'maxFontScale', 'heightAdaptivePolicy', 'baselineOffset'],
  mount: textOrChildren,
};
