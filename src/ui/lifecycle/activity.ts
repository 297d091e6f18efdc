import { CustomView } from '../structs/custom-view.ts';
import { deferringComponents, Presence, type View } from '../tree/view.ts';

/** The components that have gone to a pool, alone or inside another, and have not been through their reuse yet. */
export const recycled = new WeakSet<CustomView>();

/** The components whose last recycling the window has not confirmed yet. See `reuse/receipts.ts`. */
export const unconfirmed = new WeakSet<CustomView>();

/** Whether what comes from the window for this view was meant for a call that has ended since. */
export function hasStaleInput(view: View): boolean {
  return isWithin(componentAbove(view), (each) => unconfirmed.has(each));
}

export function isActive(view: CustomView): boolean {
  return view.presence === Presence.Shown && !recycled.has(view);
}

export function componentAbove(view: View): CustomView | undefined {
  return view.parent?.closest(CustomView);
}

/** Whether `test` holds for this component, or for any that it is in. */
export function isWithin(view: CustomView | undefined, test: (view: CustomView) => boolean): boolean {
  return view !== undefined && (test(view) || isWithin(componentAbove(view), test));
}

/** Runs `work` in the next pass, after the units above `view`, which may end it, and before those below. */
export function inItsTurn(view: View, work: () => void): void {
  view.scene.scheduler.add({ depth: view.depth, rerun: () => view.isDestroyed || deferringComponents(work) });
}
