import { Alignment, Direction, HitTestMode, ItemAlign, Visibility } from '../../enums.ts';
import { flag, type Look, type Rule } from '../look.ts';
import { angle, isRecord, length, number, options, pick, text } from '../values.ts';
import { alignRules, anchorName } from './align-rules.ts';

export const PLACEMENT_CSS = `
.ark[data-gone] { display: none !important; }
/* It does not widen its parent, which may then have no room at all, and so it is not fitted to that. */
.ark[data-positioned] { position: absolute; --ark-widest: 100cqw; }
:where(.ark[data-positioned]) { width: max-content; }
:where(.ark[data-clipped]) { overflow: clip; }
.ark[data-untouchable] { pointer-events: none; & > * { pointer-events: auto; } }
`;

export const ITEM_ALIGN = {
  [ItemAlign.Start]: 'flex-start',
  [ItemAlign.Center]: 'safe center',
  [ItemAlign.End]: 'safe flex-end',
  [ItemAlign.Stretch]: 'stretch',
  [ItemAlign.Baseline]: 'baseline',
};

/** For an `Alignment`, 0, 1 or 2 on each axis. */
export function cellOf(alignment: unknown): { x: number; y: number } | undefined {
  if (typeof alignment !== 'number' || alignment < Alignment.TopStart || alignment > Alignment.BottomEnd) return;
  return { x: alignment % 3, y: Math.floor(alignment / 3) };
}

/** Components that place their content by `align` read these two properties. */
export function align(alignment: unknown): Look {
  const cell = cellOf(alignment);
  const places = ['start', 'safe center', 'safe end'];
  return { '--ark-align-x': cell && places[cell.x], '--ark-align-y': cell && places[cell.y] };
}

function edges(value: unknown): Look {
  const { x, y, left, top, right, bottom, start, end } = options(value);
  return {
    left: length(x ?? left ?? start),
    top: length(y ?? top),
    right: length(right ?? end),
    bottom: length(bottom),
    '@data-displaced': flag(isRecord(value)),
  };
}

/** An axis that is left out starts at 0, where CSS would go by the parent's alignment. */
function position(value: unknown): Look {
  const look = edges(value);
  if (!isRecord(value)) return { ...look, '@data-positioned': undefined };
  if (!look.right) look.left ??= '0px';
  if (!look.bottom) look.top ??= '0px';
  return { ...look, '@data-positioned': '' };
}

function origin({ centerX, centerY }: Record<string, unknown>): Look {
  if (centerX === undefined && centerY === undefined) return {};
  return { 'transform-origin': `${length(centerX) ?? '50%'} ${length(centerY) ?? '50%'}` };
}

export const placementStyles: Record<string, Rule> = {
  id: (id) => ({ '@data-id': text(id), 'anchor-name': anchorName(id) }),
  align,
  alignRules,
  alignSelf: (alignment) => ({ 'align-self': pick(ITEM_ALIGN, alignment) }),
  direction: (direction) => ({ direction: pick({ [Direction.Ltr]: 'ltr', [Direction.Rtl]: 'rtl' }, direction) }),
  position,
  offset: edges,
  zIndex: (index) => ({ 'z-index': number(index) }),
  visibility: (visibility) => ({
    visibility: visibility === Visibility.Hidden ? 'hidden' : undefined,
    '@data-gone': flag(visibility === Visibility.None),
  }),
  hitTestBehavior: (mode) => ({
    '@data-untouchable': flag(mode === HitTestMode.None || mode === HitTestMode.Transparent),
  }),
  translate(value) {
    if (!isRecord(value)) return { translate: undefined };
    return { translate: `${length(value.x) ?? 0} ${length(value.y) ?? 0}`, '@data-displaced': '' };
  },
  scale(value) {
    if (!isRecord(value)) return { scale: undefined };
    return { scale: `${number(value.x) ?? 1} ${number(value.y) ?? 1}`, ...origin(value) };
  },
  rotate(value) {
    const given = options(value);
    const axis = [given.x, given.y, given.z].map((part) => number(part) ?? 0);
    const turn = angle(given.angle);
    return { rotate: turn && (axis.some(Boolean) ? `${axis.join(' ')} ${turn}` : turn), ...origin(given) };
  },
};
