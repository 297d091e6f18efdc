/** What the components share that show a text of their own making, such as TextTimer. */

import type { Rule } from '../look.ts';
import { isRecord } from '../values.ts';
import { fontStyles, typefaceStyles } from './font.ts';
import { shadow } from './shadow.ts';

export const READOUT_CSS = `
  align-content: center; color: var(--ark-text); font-size: 16px; font-weight: 400; text-align: center;
  font-variant-numeric: tabular-nums; white-space: pre;`;

export const readoutStyles: Record<string, Rule> = {
  ...fontStyles,
  ...typefaceStyles,
  textShadow: (value) => ({ 'text-shadow': [value].flat().filter(isRecord).map(shadow).join() || undefined }),
};
