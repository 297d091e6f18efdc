import { claim } from '../elements.ts';
import { keepFromSelecting } from './selection.ts';
import { takenPresses } from './taken-presses.ts';

/** A press becomes a drag after this far, and a drag turns the page after that far. */
const DRAG_PX = 8;
const SWIPE_PX = 40;

/** A drag that starts in one of these moves a thumb or selects text. */
const DRAG_OWNERS = 'input:not([type=checkbox], [type=radio]), textarea, select, [role=slider], [role=separator]';

/** A positive offset uncovers the earlier pages. `by` is 1 for the next page, and -1 for the one before. */
export interface Swipeable {
  /** The direction on the screen in which the indexes rise. */
  heading(): [x: number, y: number];
  /** If not, the drag is left to a Swiper further out. */
  canTurn(by: number): boolean;
  drag(offset: number): void;
  /** `by` is 0 for a drag that was too short, or was cancelled. `velocity` is in px a second. */
  release(by: number, velocity: number): void;
}

/** Follows each drag along the axis that nothing further inside owns. */
export function onSwipe(element: HTMLElement, target: Swipeable, signal: AbortSignal): void {
  let press: AbortController | undefined;
  let hasSwiped = false;

  const follow = (start: PointerEvent, until: AbortController): void => {
    const [x, y] = target.heading();
    let isDragging = false;
    let by = 0;
    let last = { offset: 0, time: start.timeStamp, velocity: 0 };
    const move = (event: PointerEvent): void => {
      const [right, down] = [event.clientX - start.clientX, event.clientY - start.clientY];
      const [offset, across] = [right * x + down * y, Math.abs(right * y + down * x)];
      hasSwiped ||= Math.abs(offset) >= Math.max(SWIPE_PX, across);
      const begins = Math.abs(offset) >= Math.max(DRAG_PX, across) && !takenPresses.has(start);
      if (begins && target.canTurn(-Math.sign(offset))) {
        takenPresses.add(start);
        isDragging = hasSwiped = true;
      }
      if (!isDragging || offset === last.offset) return;
      const velocity = ((offset - last.offset) * 1000) / Math.max(event.timeStamp - last.time, 1);
      last = { offset, time: event.timeStamp, velocity };
      target.drag(target.canTurn(-Math.sign(offset)) ? offset : 0);
    };
    const hear = (event: PointerEvent): void => {
      if (event.pointerId !== start.pointerId) return;
      // A mouse button can be released where the page does not hear of it.
      const isLost = event.type === 'pointermove' && event.pointerType === 'mouse' && !event.buttons;
      const isCancelled = isLost || event.type === 'pointercancel';
      if (!isCancelled) move(event);
      if (event.type === 'pointerup' && Math.abs(last.offset) >= SWIPE_PX) by = -Math.sign(last.offset);
      if (isCancelled || event.type === 'pointerup') until.abort();
    };
    until.signal.addEventListener('abort', () => isDragging && !signal.aborted && target.release(by, last.velocity));
    // The pointer may leave the element. The innermost Swiper hears the press first, and so each move.
    for (const type of ['pointermove', 'pointerup', 'pointercancel'] as const) {
      element.ownerDocument.addEventListener(type, hear, { signal: until.signal });
    }
  };

  element.addEventListener('pointerdown', (event) => {
    if (event.button || (press && !press.signal.aborted && !event.isPrimary)) return;
    press?.abort();
    hasSwiped = false;
    if ((event.target as Element).closest(DRAG_OWNERS)) return;
    keepFromSelecting(event);
    press = new AbortController();
    follow(event, press);
  });
  element.addEventListener('click', (event) => hasSwiped && event.detail > 0 && claim(event), { capture: true });
  signal.addEventListener('abort', () => press?.abort());
}
