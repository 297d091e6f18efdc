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
  const sum = (...names: string[]): string => names.map((name) => look[name] ?? '0px').join(' + ');
  const settled: Look = {
    '@data-wide': kindOf(width),
    '@data-tall': kindOf(height),
  };
  if (kindOf(height) === 'fixed') settled['--ark-room'] = `calc(${height} - (${sum('padding-top', 'padding-bottom')}))`;
  // Margins around a full width would otherwise make the whole window scroll sideways.
  if (width === '100cqw' && (look['margin-left'] || look['margin-right'])) {
    settled['max-width'] = look['max-width'] ?? `calc(100cqw - (${sum('margin-left', 'margin-right')}))`;
  }
  return settled;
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
