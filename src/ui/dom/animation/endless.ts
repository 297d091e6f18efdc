/** Tells the worker when an endless `animateTo` has been stopped, which is when its `onFinish` is due. */

import type { Views } from '../component.ts';
import { allOver } from './play.ts';

/** How many frames of each endless call still have animations. Those of keyframes take over from each other. */
const running = new WeakMap<Views, Map<number, number>>();

export function reportStop(views: Views, listener: number, animations: Animation[]): void {
  if (!animations.length) return;
  const counts = running.get(views) ?? new Map<number, number>();
  running.set(views, counts.set(listener, (counts.get(listener) ?? 0) + 1));
  allOver(animations).then(() => {
    counts.set(listener, (counts.get(listener) ?? 0) - 1);
    if (!counts.get(listener) && counts.delete(listener)) views.send(['event', listener, 'stopped', []]);
  });
}
