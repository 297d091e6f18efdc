/** How a feature that only some structs use takes part in the life of components. Like classes, these are per module. */

import type { Describe } from '../tree/call.ts';
import type { View } from '../tree/view.ts';
import type { CustomView } from './custom-view.ts';
import type { StructClass } from './struct.ts';

/** Each is announced after the component's own method has run, or would have if it had one. */
export type LifecycleMethod =
  | 'aboutToAppear'
  | 'onDidBuild'
  | 'aboutToRecycle'
  | 'aboutToReuse'
  | 'aboutToDisappear'
  | 'onPageShow'
  | 'onPageHide'
  | 'onBackPress';

/** `initialised` follows the initialisers, and `ending` comes before `aboutToDisappear`. */
export type ComponentEvent = LifecycleMethod | 'initialised' | 'presenceChanged' | 'ending';

export type ComponentPlugin = { [Event in ComponentEvent]?: (view: CustomView, ...args: unknown[]) => void };

/** Each hears of every component. */
export const componentPlugins = new Set<ComponentPlugin>();

type CallUnit = new (parent: View, type: StructClass, self: unknown, describe: Describe) => View;

/** By struct: the class of the unit for its calls, if that is not CustomView. */
export const callUnits = new WeakMap<object, CallUnit>();
