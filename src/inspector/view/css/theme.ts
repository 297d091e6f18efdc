/** Nothing of the page is inherited. A rule of the page for the host's `color-scheme` still wins. */
export const THEME_CSS = `
:host {
  all: initial; display: block; direction: ltr; color-scheme: light dark;
  --back: light-dark(#fff, #1c1f27); --bar: light-dark(#f5f6f9, #242833); --line: light-dark(#d9dce4, #3a4050);
  --text: light-dark(#1a1d24, #e8eaf0); --quiet: light-dark(#5b6272, #a3aab9); --accent: light-dark(#1d55c9, #8fb4ff);
  --good: light-dark(#0d6b45, #6fd4a5); --bad: light-dark(#b3202c, #ff9aa2); --warm: light-dark(#8f4f00, #f2b566);
  --violet: light-dark(#7036b8, #cdaaff); --chosen: color-mix(in srgb, var(--accent) 14%, transparent);
  --mono: 12px / 20px ui-monospace, Menlo, Consolas, monospace;
}
* { box-sizing: border-box; margin: 0; scrollbar-width: thin; }
[hidden] { display: none !important; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: -2px; }
`;
