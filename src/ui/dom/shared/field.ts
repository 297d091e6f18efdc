export const FIELD_CSS = `
  min-height: 40px; padding: 8px 16px; border-radius: 20px; background-color: var(--ark-control);
  color: var(--ark-text); font: inherit; font-size: 16px; &:focus-visible { outline-offset: -2px; }`;
