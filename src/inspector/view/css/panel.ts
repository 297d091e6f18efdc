import { THEME_CSS } from './theme.ts';

export const PANEL_CSS = `${THEME_CSS}
:host { height: 100%; width: 100%; container-type: inline-size; }
.panel {
  display: flex; flex-direction: column; height: 100%; overflow: auto;
  background: var(--back); color: var(--text); font: 13px / 20px system-ui, sans-serif;
}
h2, h3, b, strong { font-size: inherit; font-weight: 600; }
code, textarea { font: var(--mono); overflow-wrap: anywhere; }
.quiet, ::placeholder { color: var(--quiet); }
button, input, textarea {
  padding: 1px 8px; border: 1px solid var(--line); border-radius: 6px; background: var(--back); color: var(--text);
}
button, input { font: inherit; }
button { flex: none; cursor: pointer; }
button:hover { border-color: var(--quiet); }
button[aria-disabled='true'] { opacity: 0.45; border-color: var(--line); cursor: default; }
.tag {
  --tint: var(--quiet); padding: 0 7px; border-radius: 9px; font-size: 11px; line-height: 18px;
  color: var(--tint); background: color-mix(in srgb, var(--tint) 11%, transparent);
}
.problem {
  padding: 3px 8px; border-radius: 6px; overflow-wrap: anywhere;
  color: var(--bad); background: color-mix(in srgb, var(--bad) 10%, transparent);
}
.tag:empty, .problem:empty { display: none; }

header, .bar, .contexts, .actions { display: flex; flex: none; flex-wrap: wrap; align-items: center; }
header { gap: 2px 16px; padding: 8px 12px 0; color: var(--quiet); }
header :is(h2, b) { color: var(--text); }
header h2 { margin-right: auto; font-size: 14px; }
header .problem { width: 100%; }
.state::before, .contexts li::before {
  content: ''; display: inline-block; flex: none; box-sizing: border-box; width: 8px; height: 8px;
  border: 1.5px solid var(--quiet); border-radius: 50%;
}
.state::before { margin-right: 6px; }
[data-state='connected']::before, .contexts [data-alive='true']::before { border: 4px solid var(--good); }
[data-state='reconnecting']::before { border-color: var(--warm); }
[data-state='disconnected']::before { border-color: var(--bad); }

.contexts { gap: 6px; max-height: 112px; padding: 8px 12px; overflow: auto; list-style: none; }
.contexts li {
  display: flex; align-items: center; gap: 6px; min-height: 28px; padding: 0 8px; overflow-wrap: anywhere;
  border: 1px solid var(--line); border-radius: 8px;
}
.contexts [data-alive='false'] { border-style: dashed; color: var(--quiet); }
.contexts button { margin-right: -6px; border-color: transparent; color: var(--bad); line-height: 20px; }
.contexts button:hover { border-color: var(--bad); }

.panes { display: grid; flex: 1 0 auto; grid-template: 440px 480px / 100%; }
.pane { display: flex; flex-direction: column; contain: size; border-top: 1px solid var(--line); overflow: auto; }
.bar {
  gap: 4px 8px; min-height: 37px; padding: 6px 12px; background: var(--bar); border-bottom: 1px solid var(--line);
}
.actions { gap: 4px; margin-left: auto; }
@container (width >= 760px) {
  .panes { flex: 1 1 420px; min-height: 220px; grid-template: 100% / 1fr 1fr; }
  .pane + .pane { border-left: 1px solid var(--line); }
}
`;
