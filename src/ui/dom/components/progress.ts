import { ProgressType } from '../../enums.ts';
import type { Component } from '../component.ts';
import { RING_MASK } from '../shared/ring.ts';
import { clamp, color, length, number, options, pick } from '../values.ts';

const TYPES = {
  [ProgressType.Ring]: 'ring',
  [ProgressType.ScaleRing]: 'ring',
  [ProgressType.Eclipse]: 'disc',
  [ProgressType.Capsule]: 'capsule',
};

export const Progress: Component = {
  isLeaf: true,
  css: `
    --ark-stroke: 4px; --ark-filled: calc(100% * var(--ark-value) / var(--ark-total));
    --ark-stops: currentColor var(--ark-filled), var(--ark-off, var(--ark-line)) 0;
    display: grid; align-items: center; width: 100cqw; color: var(--ark-accent);
    .ark-Row > &:not([data-wide]) { flex-shrink: 1; }
    &::before {
      content: ''; height: var(--ark-stroke); border-radius: 9999px; background: linear-gradient(90deg, var(--ark-stops));
    }
    &[data-type='capsule'] { height: 28px; &::before { height: 100%; } }
    &:is([data-type='ring'], [data-type='disc']) {
      width: 72px; aspect-ratio: 1;
      &::before { height: 100%; background: conic-gradient(var(--ark-stops)); }
    }
    &[data-type='ring']::before { mask: ${RING_MASK}; }`,
  optionNames: ['value', 'total', 'type'],
  args(given) {
    const { value, total, type, style } = options(given);
    const most = Math.max(number(total) ?? 0, 0) || 100;
    const now = clamp(number(value) ?? 0, 0, most);
    return {
      '@role': 'progressbar',
      '@aria-valuemax': most,
      '@aria-valuenow': now,
      '@data-type': pick(TYPES, type ?? style),
      '--ark-total': most,
      '--ark-value': now,
    };
  },
  styles: {
    value: (value) => ({ '@aria-valuenow': number(value) ?? 0, '--ark-value': number(value) ?? 0 }),
    color: (value) => ({ color: color(value) }),
    backgroundColor: (value) => ({ '--ark-off': color(value) }),
    style: (value) => ({ '--ark-stroke': length(options(value).strokeWidth) }),
  },
};
