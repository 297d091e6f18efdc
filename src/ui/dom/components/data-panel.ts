import { DataPanelType } from '../../displays/enums.ts';
import type { Component } from '../component.ts';
import { flag } from '../look.ts';
import { RING_MASK } from '../shared/ring.ts';
import { type Segment, stopsOf } from '../shared/segments.ts';
import { color, length, list, number, options } from '../values.ts';

const DEFAULT_MAX = 100;
/** A panel shows as many values as it has colours of its own. */
const COLORS = ['#f7ce00', '#f99b11', '#f85a3c', '#e64566', '#ac49f5', '#564af7', '#46b1e3', '#61cfbe', '#a5d61d'];

export const DataPanel: Component = {
  isLeaf: true,
  css: `
    --ark-stroke: 24px;
    width: 100cqw; height: var(--ark-height); container-type: size;
    &:not([data-line], [data-tall]) { height: auto; aspect-ratio: 1; }
    &[data-line]:not([data-tall]) { height: 8px; }
    &::before {
      content: ''; position: absolute; inset: 0; margin: auto; width: 100cqmin; height: 100cqmin; border-radius: 9999px;
      background: conic-gradient(var(--ark-stops)); mask: ${RING_MASK};
    }
    &[data-line]::before { width: 100%; height: 100%; background: linear-gradient(90deg, var(--ark-stops)); mask: none; }`,
  optionNames: ['values', 'max', 'type'],
  args: (given) => ({
    '@role': 'img',
    '@aria-label': list(options(given).values).join(', '),
    '@data-line': flag(options(given).type === DataPanelType.Line),
  }),
  styles: {
    trackBackgroundColor: (value) => ({ '--ark-track': color(value) }),
    strokeWidth: (width) => ({ '--ark-stroke': length(width) }),
  },
  uses: ['valueColors'],
  accepts: ['closeEffect', 'trackShadow'],
  mount: (view) => ({
    update() {
      const given = options(view.get('args'));
      const values = list(given.values)
        .slice(0, COLORS.length)
        .map((value) => Math.max(number(value) ?? 0, 0));
      const [sum, max] = [values.reduce((a, b) => a + b, 0), number(given.max) ?? DEFAULT_MAX];
      const whole = (max > 0 ? max : sum) || 1;
      const paints = list(view.get('valueColors'));
      const segments = values.map((value, index): Segment => [paints[index] ?? COLORS[index], value / whole]);
      view.element.style.setProperty('--ark-stops', stopsOf(segments, 'var(--ark-track, var(--ark-control))'));
    },
  }),
};
