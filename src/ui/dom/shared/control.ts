/** The page's half of the controls that hold a choice. `forms/control.ts` decides when the app has set one. */

import type { View } from '../component.ts';

/**
 * Gives a function for each `update` to ask whether the control has to show the app's value of this name. It need not
 * if the user has chosen again since, because the worker is about to hear of that.
 */
export function whenSet(view: View, name: string): (changed: ReadonlySet<string>) => boolean {
  let isNew = true;
  return (changed) => {
    const isSet = isNew || (changed.has(`$${name}`) && !view.isAhead);
    isNew = false;
    return isSet;
  };
}

/** Tells of the user's choice. The events do not count towards `isAhead`, so a frame from between them is shown. */
export function choose(view: View, name: string, value: unknown, events: Record<string, unknown[]>): void {
  view.emitChange({ [`$${name}`]: [value] });
  for (const [event, args] of Object.entries(events)) view.emit(event, ...args);
}
