import { claim } from '../elements.ts';

const SWIPE_PX = 40;

/** A drag that starts in one of these moves a thumb or selects text. */
const DRAG_OWNERS = 'input:not([type=checkbox], [type=radio]), textarea, select';

/** The ends of drags that have turned a Swiper already. */
const turned = new WeakSet<Event>();

/**
 * Calls `turn` with 1 or -1 for a drag along the axis that nothing further inside owns. It returns whether it has
 * turned. If not, the swipe is left to a Swiper further out.
 */
export function onSwipe(element: HTMLElement, isVertical: () => boolean, turn: (by: number) => boolean): void {
  let start: PointerEvent | undefined;
  let hasSwiped = false;
  element.addEventListener('pointerdown', (event) => {
    [start, hasSwiped] = [(event.target as Element).closest(DRAG_OWNERS) ? undefined : event, false];
  });
  element.addEventListener('pointerup', (event) => {
    if (!start) return;
    const [x, y] = [start.clientX - event.clientX, start.clientY - event.clientY];
    const [along, across] = isVertical() ? [y, x] : [x, y];
    [start, hasSwiped] = [undefined, Math.abs(along) >= Math.max(SWIPE_PX, Math.abs(across))];
    if (hasSwiped && !turned.has(event) && turn(Math.sign(along))) turned.add(event);
  });
  element.addEventListener('click', (event) => hasSwiped && event.detail > 0 && claim(event), { capture: true });
}
