import { THEME_CSS } from './theme.ts';

export const DRAWER_CSS = `${THEME_CSS}
:host { background: var(--bar); border-top: 1px solid var(--line); }
button {
  display: block; height: 24px; margin-left: auto; padding: 0 12px; border: 0; cursor: pointer;
  background: none; color: var(--quiet); font: 12px system-ui, sans-serif;
}
button:hover { color: var(--text); }
button::after {
  content: ''; display: inline-block; width: 8px; height: 6px; margin-left: 6px; background: currentColor;
  clip-path: polygon(0 100%, 50% 0, 100% 100%);
}
button[aria-expanded='true']::after { rotate: 180deg; }
.drawer { height: 50dvh; border-top: 1px solid var(--line); }
`;
