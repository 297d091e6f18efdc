import type { View } from '../component.ts';
import type { Look } from '../look.ts';

const CONTROLS = new Set(['button', 'input', 'select', 'textarea']);
/** A container gets no such role, since it would hide the content from a screen reader. */
const BUTTON_LIKE = new Set(['Text', 'Span', 'Image']);

/** Adds what follows from several attributes together. */
export function settle(look: Look, view: View): Look {
  return { ...look, ...sizing(look), ...interaction(look, view) };
}

function kindOf(size: Look[string]): 'fixed' | 'relative' | undefined {
  if (size === undefined) return undefined;
  return /^[\d.]+px$/.test(String(size)) ? 'fixed' : 'relative';
}

function sizing(look: Look): Look {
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

function interaction(look: Look, view: View): Look {
  const isControl = CONTROLS.has(view.element.localName);
  const isClickable = view.has('onClick') || view.has('bindMenu');
  const settled: Look = { [isControl ? '@disabled' : '@inert']: look['@data-disabled'] };
  if (isControl || !isClickable) return settled;
  return {
    ...settled,
    '@data-clickable': '',
    '@tabindex': look['@tabindex'] ?? 0,
    '@role': BUTTON_LIKE.has(view.type) ? 'button' : look['@role'],
  };
}
