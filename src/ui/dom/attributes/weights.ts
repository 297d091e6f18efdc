import type { AttributeGroup } from '../component.ts';
import { flag } from '../look.ts';
import { COLUMN, ROW } from '../shared/directions.ts';
import { length, number } from '../values.ts';

export const weights: AttributeGroup = {
  css: `
    .ark[data-weighted] { min-width: 0; }
    :where(:not(${ROW})) > .ark[data-weighted] { min-height: 0; }
    .ark-Row:has(> [data-weighted]) { width: 100cqw; }
    ${COLUMN}:has(> [data-weighted]) { height: var(--ark-height); }
    ${ROW} > [data-weighted] { container-type: inline-size; }
    :where(${COLUMN} > [data-weighted]) > .ark { --ark-height: 100%; --ark-limit: initial; }
    ${COLUMN} > [data-wide][data-weighted] { container-type: size; & > * { --ark-room: 100cqh; } }`,
  styles: {
    layoutWeight(value) {
      const weight = number(value) ?? 0;
      // Weights that add up to less than 1 would leave some of the room unused.
      const [grow, basis] = weight > 0 ? [weight * 100, '0px'] : [];
      return { 'flex-grow': grow, 'flex-basis': basis, '@data-weighted': flag(grow) };
    },
    flexGrow: (grow) => ({ 'flex-grow': number(grow) }),
    flexShrink: (shrink) => ({ 'flex-shrink': number(shrink) }),
    flexBasis: (basis) => ({ 'flex-basis': length(basis) }),
  },
};
