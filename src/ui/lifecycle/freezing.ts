/** A frozen component's variables still change, but it is not redrawn, and its watchers and monitors are not called. */

import { currentContext } from '../../core/binding/current-context.ts';
import { isV2Instance } from '../../core/observe/classes/traced-classes.ts';
import type { CustomView } from '../structs/custom-view.ts';
import { type ComponentPlugin, componentPlugins } from '../structs/plugins.ts';
import type { StructClass } from '../structs/struct.ts';
import type { Rerunnable } from '../tree/scheduler.ts';
import { View } from '../tree/view.ts';
import { componentAbove, inItsTurn, isActive, isWithin, recycled } from './activity.ts';
import { Backlog } from './backlog.ts';

const freezingStructs = new WeakSet<StructClass>();
/** A component has one for as long as it is frozen. */
const backlogs = new WeakMap<CustomView, Backlog>();

export const freezing: ComponentPlugin = { onDidBuild: followActivity, presenceChanged: followActivity };

/** `freezeWhenInactive: true`. As on a device, the components inside one that has it inherit it. */
export function declareFreezing(type: StructClass): void {
  freezingStructs.add(type);
  componentPlugins.add(freezing);
}

/** Thaws a component now, unless it has to stay frozen. */
export function thaw(view: CustomView): void {
  const backlog = backlogs.get(view);
  if (!backlog || mustFreeze(view)) return;
  // Its parameters may be waiting too. Their changes belong in the same call of a monitor as those that it has missed.
  view.rerun();
  if (backlog.monitors.size) currentContext().updates.flush();
  backlogs.delete(view);
  backlog.release();
}

/** Brings a component's nodes up to date in this pass, even if it stays frozen. */
export function redraw(view: CustomView): void {
  backlogs.get(view)?.redraw();
}

/** Has the monitors of a frozen component start from the present values, with no call for the changes so far. */
export function rebaseMonitors(view: CustomView): void {
  currentContext().updates.flush();
  backlogs.get(view)?.monitors.clear();
}

/** A V2 component in a pool is frozen without asking for it. */
function mustFreeze(view: CustomView): boolean {
  if (isActive(view) || !view.instance) return false;
  if (recycled.has(view) && isV2Instance(view.instance.struct)) return true;
  return isWithin(view, ({ type }) => freezingStructs.has(type));
}

function followActivity(view: CustomView): void {
  const [isFrozen, isToFreeze] = [backlogs.has(view), mustFreeze(view)];
  if (isFrozen && !isToFreeze) inItsTurn(view, () => thaw(view));
  if (isFrozen || !isToFreeze || !view.instance || !view.hasAppeared) return;
  backlogs.set(view, new Backlog(view, view.instance));
  view.scene.scheduler.holdsBack = holdsBack;
}

/** The unit of a component's call is not its own, but that of the component above. */
function holdsBack(unit: Rerunnable): boolean {
  if (!(unit instanceof View)) return false;
  const owner = componentAbove(unit);
  return (owner && backlogs.get(owner)?.hold(unit)) ?? false;
}
