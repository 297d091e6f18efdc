import { Direction, Visibility } from '../../enums.ts';
import type { AttributeGroup } from '../component.ts';
import { flag, type Look } from '../look.ts';
import { align, ITEM_ALIGN } from '../shared/alignment.ts';
import { isRecord, length, number, options, pick } from '../values.ts';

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

export const placement: AttributeGroup = {
  css: `
    .ark[data-gone]:where(:not([data-departing])) { display: none !important; }
    /* It does not widen its parent, which may then have no room at all, and so it is not fitted to that. */
    .ark[data-positioned] { position: absolute; --ark-widest: 100cqw; }
    :where(.ark[data-positioned]) { width: max-content; }`,
  styles: {
    align,
    alignSelf: (alignment) => ({ 'align-self': pick(ITEM_ALIGN, alignment) }),
    direction: (direction) => ({ direction: pick({ [Direction.Ltr]: 'ltr', [Direction.Rtl]: 'rtl' }, direction) }),
    position,
    offset: edges,
    zIndex: (index) => ({ 'z-index': number(index) }),
    visibility: (visibility) => ({
      visibility: visibility === Visibility.Hidden ? 'hidden' : undefined,
      '@data-gone': flag(visibility === Visibility.None),
    }),
  },
};
