/** What happens to a component, reusable or not, when it enters a pool or leaves one. Parents come first. */

import { currentContext } from '../../core/binding/current-context.ts';
import { isV2Instance } from '../../core/observe/classes/traced-classes.ts';
import { LocalStorage } from '../../core/stores/v1/local-storage.ts';
import { inItsTurn, recycled } from '../lifecycle/activity.ts';
import { rebaseMonitors, redraw, thaw } from '../lifecycle/freezing.ts';
import type { CustomView } from '../structs/custom-view.ts';
import type { Instance } from '../structs/instance.ts';
import type { ComponentPlugin } from '../structs/plugins.ts';
import { Pool } from './pool.ts';
import { resetVariables } from './reset.ts';

export const recycling: ComponentPlugin = {
  presenceChanged(view) {
    const { instance } = view;
    if (!instance || !view.hasAppeared || isInPool(view) === recycled.has(view)) return;
    // It waits for the units above it, since new arguments may well make an `if` drop it.
    if (recycled.has(view)) inItsTurn(view, () => reuse(view, instance));
    else recycle(view);
  },
};

function isInPool(view: CustomView): boolean {
  return view.closest(Pool) !== undefined;
}

function recycle(view: CustomView): void {
  recycled.add(view);
  view.tellPlugins('presenceChanged');
  view.tell('aboutToRecycle');
}

function reuse(view: CustomView, instance: Instance): void {
  if (!recycled.has(view) || isInPool(view)) return;
  view.invalidate();
  view.rerun();
  const passed: Record<string, unknown> = view.passed instanceof LocalStorage ? {} : Object(view.passed);
  if (isV2Instance(instance.struct)) {
    view.guard(() => resetVariables(view.type, instance, passed));
    rebaseMonitors(view);
    recycled.delete(view);
    thaw(view);
    view.tell('aboutToReuse');
    // Monitors run before what they follow is drawn, as in any frame.
    currentContext().updates.flush();
  } else {
    view.guard(() => view.tell('aboutToReuse', { ...passed }));
    recycled.delete(view);
    thaw(view);
  }
  // It may have come to a place out of sight, but must not go on showing what it was built for.
  redraw(view);
  view.tellPlugins('presenceChanged');
}
