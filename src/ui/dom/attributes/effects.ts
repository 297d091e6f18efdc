import type { AttributeGroup } from '../component.ts';
import { flag } from '../look.ts';
import { shadow } from '../shared/shadow.ts';
import { number } from '../values.ts';

function blur(radius: unknown): string | undefined {
  return number(radius) ? `blur(${number(radius)}px)` : undefined;
}

export const effects: AttributeGroup = {
  css: ':where(.ark[data-clipped]) { overflow: clip; }',
  styles: {
    shadow: (value) => ({ 'box-shadow': shadow(value) }),
    blur: (radius) => ({ filter: blur(radius) }),
    backdropBlur: (radius) => ({ 'backdrop-filter': blur(radius) }),
    clip: (isClipped) => ({ '@data-clipped': flag(isClipped === true) }),
  },
};
