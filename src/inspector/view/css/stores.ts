export const STORES_CSS = `
.stores input { width: min(220px, 60%); margin-left: auto; }
.tree { flex: 1; min-height: 48px; padding: 4px 0; overflow: auto; }
.row {
  display: grid; grid-template-columns: 14px minmax(120px, 1fr) 40px; align-items: start;
  padding: 2px 6px 2px calc(var(--depth) * 14px - 4px);
}
.row:hover { background: var(--bar); }
.row:focus { background: var(--chosen); }
.row::before { content: ''; width: 6px; height: 8px; margin-top: 6px; clip-path: polygon(0 0, 100% 50%, 0 100%); }
.row[aria-expanded] { cursor: pointer; }
.row[aria-expanded]::before { background: var(--quiet); forced-color-adjust: none; }
.row[aria-expanded='true']::before { rotate: 90deg; }
.row button { padding: 0; border: 0; background: none; color: var(--accent); font-size: 12px; }
.row button:hover { text-decoration: underline; }
@media (hover: hover) { .row:not(:hover, :focus-within) button { color: var(--quiet); } }

.line { display: flex; flex-wrap: wrap; align-items: center; gap: 0 8px; }
.entry {
  flex: 1 1 150px; min-width: 0; overflow: hidden; font: var(--mono); text-overflow: ellipsis; white-space: pre;
}
.key { font-weight: 600; unicode-bidi: isolate; }
.row:not([data-type='store'], [data-type='range']) .key::after {
  content: ':'; color: var(--quiet); font-weight: normal;
}
.value { color: var(--quiet); unicode-bidi: isolate; }
[data-type='store'] .entry { font: inherit; }
[data-type='store']:not(:first-child) { margin-top: 4px; }
[data-type='range'] .key { color: var(--quiet); font-weight: normal; }
[data-type='string'] .value { color: var(--warm); }
:is([data-type='number'], [data-type='bigint']) .value { color: var(--accent); }
[data-type='boolean'] .value { color: var(--violet); }
.tags { display: flex; flex-wrap: wrap; gap: 2px 4px; }
.subscribers { --tint: var(--accent); }
[data-saving='persisted'] { --tint: var(--good); }
[data-saving='on disk, not opened'] { --tint: var(--violet); }
[data-saving='damaged'], [data-saving='storage unavailable'] { --tint: var(--bad); }

.editor {
  display: grid; flex: none; gap: 6px; padding: 8px 12px; background: var(--bar); border-top: 1px solid var(--line);
}
.editor > code { max-height: 40px; overflow: auto; font-weight: 600; }
.editor textarea { width: 100%; padding: 4px 8px; resize: vertical; }
.editor [aria-invalid='true'] { border-color: var(--bad); outline-color: var(--bad); }
.editor .actions { justify-content: end; margin: 0; }
.editor .actions p { flex: 1 1 240px; font-size: 12px; line-height: 16px; }
`;
