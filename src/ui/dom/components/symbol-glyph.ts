import type { Component } from '../component.ts';
import { symbol } from '../shared/symbol.ts';
import { text } from '../values.ts';

export const SymbolGlyph: Component = {
  ...symbol,
  css: `color: var(--ark-text); font-size: 16px; ${symbol.css}`,
  styles: {
    ...symbol.styles,
    accessibilityText: (label) => ({ '@aria-label': text(label), '@role': text(label) ? 'img' : undefined }),
  },
};
