import type { Component } from '../component.ts';
import { RING_MASK } from '../shared/ring.ts';
import { color } from '../values.ts';

export const LoadingProgress: Component = {
  isLeaf: true,
  css: `
    --ark-stroke: 3px; display: grid; place-items: center; aspect-ratio: 1; color: var(--ark-text-secondary);
    &:not([data-wide], [data-tall]) { width: 48px; }
    container-type: size;
    &::before {
      content: ''; width: 70cqmin; height: 70cqmin; border-radius: 50%;
      background: conic-gradient(#0000, currentColor); mask: ${RING_MASK}; animation: ark-spin 1s linear infinite;
    }`,
  globalCss: '@keyframes ark-spin { to { rotate: 1turn; } }',
  args: () => ({ '@role': 'progressbar' }),
  styles: {
    color: (value) => ({ color: color(value) }),
    enableLoading: (isShown) => ({ visibility: isShown === false ? 'hidden' : undefined }),
  },
};
