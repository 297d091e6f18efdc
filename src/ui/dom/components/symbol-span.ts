import type { Component } from '../component.ts';
import { symbol } from '../shared/symbol.ts';

export const SymbolSpan: Component = { ...symbol, css: `vertical-align: -0.125em; ${symbol.css}` };
