import type { Component } from '../component.ts';
import { color, length } from '../values.ts';

export const Divider: Component = {
  css: `
    --ark-stroke: 1px; width: 100cqw; min-height: var(--ark-stroke); flex-shrink: 1; color: var(--ark-line);
    background: linear-gradient(currentColor 0 0) center / 100% var(--ark-stroke) no-repeat content-box;
    &[aria-orientation] {
      width: auto; min-width: var(--ark-stroke); background-size: var(--ark-stroke) 100%;
      &:not([data-tall]) { align-self: stretch; }
    }`,
  args: () => ({ '@role': 'separator' }),
  styles: {
    vertical: (isVertical) => ({ '@aria-orientation': isVertical === true ? 'vertical' : undefined }),
    color: (value) => ({ color: color(value) }),
    strokeWidth: (width) => ({ '--ark-stroke': length(width) }),
  },
  accepts: ['lineCap'],
};
