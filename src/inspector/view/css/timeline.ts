import { COLUMN_WIDTH, NAME_WIDTH } from '../lane.ts';

export const TIMELINE_CSS = `
.lost-count[data-any='true'] { --tint: var(--bad); font-weight: 600; }
.lanes { position: relative; flex: 0 1 auto; min-height: 52px; overflow: auto; }
.lanes:focus-visible { outline: 0; }
.lanes:focus-visible .name { box-shadow: inset 3px 0 var(--accent); }
.lanes:focus-visible [aria-selected='true'] { outline: 2px solid var(--accent); }
.lane { display: flex; width: max-content; min-width: 100%; height: 24px; }
.name {
  position: sticky; left: 0; z-index: 1; width: ${NAME_WIDTH}px; padding: 2px 6px 2px 12px; overflow: hidden;
  background: var(--back); border-right: 1px solid var(--line);
  font-size: 12px; text-overflow: ellipsis; white-space: nowrap;
}
.lane[data-alive='false'] .name { color: var(--quiet); font-style: italic; }
.track {
  position: relative; flex: 1 0 auto; width: calc(var(--columns) * ${COLUMN_WIDTH}px + 6px);
  background: linear-gradient(var(--line) 0 0) center / 100% 1px no-repeat;
}
.column {
  position: absolute; display: grid; place-items: center; width: ${COLUMN_WIDTH}px; height: 100%;
  border-radius: 4px; outline-offset: -1px; cursor: pointer;
}
.column:hover { background: var(--chosen); }
.column[aria-selected='true'] { background: var(--chosen); outline: 1px solid var(--accent); }
.gap { border-left: 2px dotted var(--warm); border-radius: 0; }

.mark { display: block; width: 8px; height: 8px; forced-color-adjust: none; }
.mark.write { border-radius: 50%; background: var(--accent); }
.mark.transaction { width: 9px; height: 9px; background: var(--good); }
.mark.lost { width: 13px; height: 12px; background: var(--bad); clip-path: polygon(50% 0, 100% 100%, 0 100%); }
.column:has(.victim)::after, .legend .victim {
  content: ''; box-sizing: border-box; width: 18px; height: 18px; border: 1.5px dashed var(--bad); border-radius: 50%;
}
.column::after { position: absolute; }
.legend .victim { width: 13px; height: 13px; }
.guide { display: flex; flex: none; flex-wrap: wrap; align-items: center; gap: 4px 8px; padding: 4px 12px; }
.guide button { padding: 0 6px; font-size: 12px; }
.legend { display: flex; flex-wrap: wrap; gap: 0 10px; font-size: 11px; }
.legend span { display: flex; align-items: center; gap: 4px; }

.details {
  display: grid; flex: 1 0 80px; align-content: start; gap: 3px; min-height: 0; padding: 8px 12px; overflow: auto;
  border-top: 1px solid var(--line);
}
`;
