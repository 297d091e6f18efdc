/** A component that scrolls sideways does not lift the limit on its children's height, as one that scrolls down does. */
export const SIDEWAYS_CSS = `
  &[data-horizontal] > .ark { --ark-limit: inherit; }
  &[data-horizontal][data-tall] > .ark { --ark-limit: initial; }`;
