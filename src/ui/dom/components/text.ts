import { CopyOptions, TextOverflow, WordBreak } from '../../enums.ts';
import { textAlign, textStyles } from '../attributes/font.ts';
import { shadow } from '../attributes/paint.ts';
import { type Behaviour, type Component, elementsOf, type View } from '../component.ts';
import { setText } from '../elements.ts';
import { placeChildren } from '../place-children.ts';
import { length, number, options, pick, text } from '../values.ts';

const BREAKS = { [WordBreak.BREAK_ALL]: 'break-all' };

/** Shows the children, and the first argument only if there are none. */
function textOrChildren(view: View): Behaviour {
  const own = document.createTextNode('');
  return {
    arrange() {
      setText(own, text(view.get('args')) ?? '');
      placeChildren(view.element, view.children.length ? elementsOf(view.children) : [own]);
    },
  };
}

export const Text: Component = {
  css: `
    --ark-align-y: safe center; align-content: var(--ark-align-y);
    color: var(--ark-text); font-size: 16px; font-weight: 400; text-align: start;
    white-space: pre-wrap; overflow-wrap: anywhere;
    &[data-lines] { display: -webkit-box; -webkit-box-orient: vertical; -webkit-box-pack: center; overflow: hidden; }
    &[data-lines='1'] { display: block; white-space: nowrap; }
    &[data-clickable] { -webkit-user-select: none; user-select: none; }`,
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

export const Span: Component = { tag: 'span', styles: textStyles, mount: textOrChildren };
