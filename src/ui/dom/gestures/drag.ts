import type { View } from '../component.ts';
import { bindGestures } from './contest.ts';
import { Pan, type PanDetails } from './pan.ts';

/** A component's own drag, which competes with the app's gestures and with scrolling. */
export interface Drag {
  /** The `PanDirection` bits in which it can start from a contact on these elements, innermost first. */
  directionFor(path: Element[]): number;
  /** Whether it comes before the scrolling of what is inside. */
  takesOverscroll?: boolean;
  start(): void;
  move(details: PanDetails): void;
  /** Has no details if the drag was cancelled. */
  end(details?: PanDetails): void;
}

export function bindDrag(view: View, signal: AbortSignal, drag: Drag): void {
  const tell = (callback: string, details: object): void => {
    if (signal.aborted) return;
    if (callback === 'onActionStart') drag.start();
    else if (callback === 'onActionUpdate') drag.move(details as PanDetails);
    else drag.end(callback === 'onActionEnd' ? (details as PanDetails) : undefined);
  };
  bindGestures(view, signal, (settle, path) => {
    const direction = drag.directionFor(path);
    const recognizer = new Pan({ element: view.element, given: { direction }, tell, settle });
    return direction ? [{ precedence: 'builtIn', recognizer, overscroll: drag.takesOverscroll ? direction : 0 }] : [];
  });
}

/** How far something follows a finger that has pulled it `distance` against a spring. It never gets to `limit`. */
export function resisted(distance: number, limit: number): number {
  return (distance * limit) / (distance + limit || 1);
}
