import type { Rule } from '../look.ts';
import { text } from '../values.ts';

/** For a component that fills its parent unless it is given a size, and whose one element covers its content box. */
export const FILLING_CSS = `
  display: grid; grid-template: minmax(0, 1fr) / minmax(0, 1fr); width: 100cqw; height: var(--ark-height);
  & > * { display: block; width: 100%; height: 100%; border: 0; border-radius: inherit; contain: size; }`;

/** A label on an element that has no role is not read out. */
export const labelledPicture: Rule = (label) => ({
  '@aria-label': text(label),
  '@role': text(label) ? 'img' : undefined,
});
