/** The tiling, the theme and the frame of windows. These rules have no specificity, so any rule of the page wins. */
export const WINDOW_CSS = `
:where(:has(> .ark-window)) {
  display: grid; gap: 8px; overflow: auto;
  grid-template-columns: repeat(auto-fit, minmax(min(100%, 340px), 1fr));
  grid-auto-rows: minmax(0, 1fr);
}
:where(:has(> .ark-window ~ .ark-window)) { grid-auto-rows: minmax(300px, 1fr); }

:where(.ark-window) {
  --ark-background: #fff; --ark-bar: #f1f3f5; --ark-raised: #fff; --ark-accent: #0a59f7; --ark-warning: #e84026;
  --ark-text: #000000e5; --ark-text-secondary: #00000099; --ark-control: #0000000d; --ark-line: #00000026;
  position: relative; display: flex; flex-direction: column; box-sizing: border-box; overflow: hidden;
  /* The height that it asks of a container that has none. */
  contain: size; contain-intrinsic-size: 360px 640px; isolation: isolate;
  color-scheme: light; background: var(--ark-background); color: var(--ark-text);
  font: 16px / normal 'HarmonyOS Sans', 'HarmonyOS Sans SC', system-ui, sans-serif; text-align: start;
}
:where(.ark-window[data-dark]) {
  --ark-background: #000; --ark-bar: #202224; --ark-raised: #2e3033; --ark-accent: #317af7; --ark-warning: #d94838;
  --ark-text: #ffffffe5; --ark-text-secondary: #ffffff99; --ark-control: #ffffff1a; --ark-line: #ffffff33;
  color-scheme: dark;
}
:where(.ark-window:not(:only-child)) { border: 1px solid var(--ark-line); border-radius: 12px; }
:where(.ark-window :focus-visible) { outline: 2px solid var(--ark-accent); outline-offset: 1px; }

:where(.ark-window-bar) {
  display: flex; flex: none; align-items: center; gap: 4px; padding: 4px;
  background: var(--ark-bar); color: var(--ark-text-secondary); font-size: 14px; font-weight: 500;
}
:where([data-foreground] > .ark-window-bar) { color: var(--ark-text); }
:where(.ark-window-content) { position: relative; flex: 1; }
:where(.ark-window-title) { flex: 1; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }

:where(.ark-icon-button) {
  display: grid; flex: none; place-items: center; width: 32px; height: 32px; padding: 0;
  border: 0; border-radius: 50%; background: none; color: inherit; cursor: pointer;
}
:where(.ark-icon-button:enabled:hover) { background: var(--ark-line); }
:where(.ark-icon-button:disabled) { opacity: 0.4; cursor: default; }
:where(.ark-icon-button svg) {
  width: 20px; height: 20px; fill: none; stroke: currentColor; stroke-width: 1.8;
  stroke-linecap: round; stroke-linejoin: round;
}

:where(.ark-failures) { flex: none; max-height: 40%; overflow: auto; font-size: 13px; }
:where(.ark-failure) {
  display: grid; grid-template-columns: minmax(0, 1fr) auto auto; align-items: center; gap: 0 8px;
  padding: 4px 4px 4px 12px; border-inline-start: 4px solid var(--ark-warning);
  background: color-mix(in srgb, var(--ark-warning) 14%, var(--ark-background));
}
:where(.ark-failure :is(p, pre)) { margin: 4px 0; white-space: pre-wrap; overflow-wrap: anywhere; }
:where(.ark-failure details) { grid-column: 1 / -1; color: var(--ark-text-secondary); }
:where(.ark-failure-count) { font-weight: 700; }
`;
