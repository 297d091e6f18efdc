export const RING_MASK =
  'radial-gradient(closest-side, #0000 calc(100% - var(--ark-stroke) - 1px), #000 calc(100% - var(--ark-stroke)))';
