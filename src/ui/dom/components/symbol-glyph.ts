import type { Component } from '../component.ts';
import { labelledPicture } from '../shared/media.ts';
import { symbol } from '../shared/symbol.ts';

export const SymbolGlyph: Component = {
  ...symbol,
  css: `color: var(--ark-text); font-size: 16px; ${symbol.css}`,
  styles: { ...symbol.styles, accessibilityText: labelledPicture },
};
