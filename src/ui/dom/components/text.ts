import type { Component } from '../component.ts';
import { fontStyles } from '../shared/font.ts';
import { textOrChildren } from '../shared/running-text.ts';

export const Text: Component = {
  css: `
    --ark-align-y: safe center; align-content: var(--ark-align-y);
    color: var(--ark-text); font-size: 16px; font-weight: 400; text-align: start;
    white-space: pre-wrap; overflow-wrap: anywhere;
    &[data-clickable] { -webkit-user-select: none; user-select: none; }`,
  canBeButton: true,
  styles: fontStyles,
  accepts: ['minFontSize', 'maxFontSize', 'minFontScale', 'maxFontScale', 'heightAdaptivePolicy', 'baselineOffset'],
  mount: textOrChildren,
};
