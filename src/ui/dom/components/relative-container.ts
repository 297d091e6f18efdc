import type { Component } from '../component.ts';

/** `alignRules` sets these properties. */
const ALIGNED_CSS = `
  --ark-left: initial; --ark-right: initial; --ark-top: initial; --ark-bottom: initial;
  --ark-shift-x: initial; --ark-shift-y: initial;
  position: absolute; inset: var(--ark-top, auto) var(--ark-right, auto) var(--ark-bottom, auto) var(--ark-left, auto);
  transform: translate(var(--ark-shift-x, 0), var(--ark-shift-y, 0));
  &[data-between~='x'][data-wide] { justify-self: center; }
  &[data-between~='y'][data-tall] { align-self: center; }
  &[data-centred] { width: max-content; }
`;

export const RelativeContainer: Component = {
  css: `
    width: 100cqw; height: var(--ark-height); container-type: size; anchor-scope: all;
    & > .ark { --ark-room: 100cqh; --ark-limit: initial; ${ALIGNED_CSS} }`,
};
