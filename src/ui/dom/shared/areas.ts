/** An area whose size is given from outside, which scrolls, and which percentages inside it refer to. */
export const VIEWPORT_CSS = `
  display: flex; flex-direction: column; min-width: 0; min-height: 0; overflow: auto; scrollbar-width: thin;
  container-type: size;
  & > * { --ark-room: 100cqh; --ark-limit: initial; }
`;

/** Lays its children over each other, where `align` says. */
export const LAYERS_CSS = `
  --ark-align-x: safe center; --ark-align-y: safe center;
  display: grid; grid-template: minmax(0, 1fr) / minmax(0, 1fr); place-items: var(--ark-align-y) var(--ark-align-x);
  & > * { grid-area: 1 / 1; }
`;
