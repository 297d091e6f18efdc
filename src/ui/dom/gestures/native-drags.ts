/** Finds out which drags an element deals with by itself. Each result is a set of `PanDirection` bits. */

import { PanDirection } from '../../gestures/enums.ts';
import { pick } from '../values.ts';

/** A drag in one of these moves a thumb or selects text. */
export const FIELDS = 'input:not([type=checkbox], [type=radio]), textarea, select';

/** What a component keeps from the browser is what it follows itself, as a Swiper does. */
const KEPT_BY_TOUCH_ACTION = {
  none: PanDirection.All,
  'pan-x': PanDirection.Vertical,
  'pan-y': PanDirection.Horizontal,
};

/** Those by which a finger scrolls it. */
export function scrollDirectionsOf(element: Element): number {
  const isViewport = element === document.scrollingElement;
  const { overflowX, overflowY } = getComputedStyle(element);
  const scrolls = (overflow: string, excess: number): boolean =>
    excess > 0 && (isViewport ? !/hidden|clip/.test(overflow) : /auto|scroll/.test(overflow));
  return (
    (scrolls(overflowX, element.scrollWidth - element.clientWidth) ? PanDirection.Horizontal : 0) |
    (scrolls(overflowY, element.scrollHeight - element.clientHeight) ? PanDirection.Vertical : 0)
  );
}

/** Those that its own code, or the browser's code for a field, follows. */
export function dragDirectionsOf(element: Element, isMouse: boolean): number {
  if (element.matches(FIELDS)) return isMouse || element.matches('[type=range]') ? PanDirection.All : 0;
  return pick(KEPT_BY_TOUCH_ACTION, getComputedStyle(element).touchAction?.replace(' pinch-zoom', '')) ?? 0;
}
