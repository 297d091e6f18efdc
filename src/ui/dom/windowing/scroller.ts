/** The element that scrolls a list's rows. For a list that grows with its content, that is an ancestor. */

import type { Axis } from '../shared/axis.ts';

/** The list itself, unless all its content fits in it and an ancestor scrolls. */
export function scrollerOf(list: HTMLElement, axis: Axis): HTMLElement {
  for (let each: HTMLElement | null = list; each && !each.matches('.ark-window'); each = each.parentElement) {
    const overflow = getComputedStyle(each)[axis.isHorizontal ? 'overflowX' : 'overflowY'];
    if (axis.maxOffsetOf(each) > 1 && (each === list || /auto|scroll/.test(overflow))) return each;
  }
  return list;
}

/** The list, its scroller, and all between them. When one of these changes size, other rows may be in view. */
export function pathTo(scroller: HTMLElement, list: HTMLElement): HTMLElement[] {
  return list === scroller || !list.parentElement ? [list] : [list, ...pathTo(scroller, list.parentElement)];
}
