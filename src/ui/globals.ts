/** The names that ArkTS code uses without importing them. The compiler imports from here those that a file needs. */

import type { UIAbilityContext } from '../core/ability/common/ability-context.ts';
import type { AnimateParam, AnimationTools } from './extensions/animation.ts';
import type { UnitTools } from './extensions/units.ts';
import { currentAbility, currentTools } from './pages.ts';

export { Computed } from '../core/decorators/computed.ts';
export { Observed, Track } from '../core/decorators/observed.ts';
export { ObservedV2, Trace } from '../core/decorators/observed-v2.ts';
export { AppStorage } from '../core/stores/v1/app-storage.ts';
export { ColorMode, Environment, LayoutDirection } from '../core/stores/v1/environment.ts';
export { LocalStorage } from '../core/stores/v1/local-storage.ts';
export { PersistentStorage } from '../core/stores/v1/persistent-storage.ts';
export { TransitionEffect } from './animation/transition-effect.ts';
export * from './canvas/index.ts';
export * from './containers/enums.ts';
export * from './controllers.ts';
export * from './dialogs/index.ts';
export * from './displays/controllers.ts';
export * from './displays/enums.ts';
export { LinearGradient } from './displays/linear-gradient.ts';
export * from './enums.ts';
export * from './environment/keys.ts';
export { focusControl } from './extensions/focus.ts';
export * from './forms/enums.ts';
export * from './gestures/enums.ts';
export * from './gestures/kinds.ts';
export * from './layout-hints.ts';
export { Monitor, SyncMonitor } from './lifecycle/monitors.ts';
export * from './lists/enums.ts';
export * from './media/index.ts';
export * from './navigation/enums.ts';
export { LaunchMode, NavPathInfo, NavPathStack } from './navigation/nav-path-stack.ts';
export { CalendarPickerDialog, DatePickerDialog, TextPickerDialog, TimePickerDialog } from './pickers/dialogs.ts';
export * from './pickers/enums.ts';
export { $r, $rawfile } from './resources/resource.ts';
export { MutableBuilder, mutableBuilder, WrappedBuilder, wrapBuilder } from './structs/builders.ts';
export * from './swiper/enums.ts';
export * from './swiper/indicators.ts';
export { WebController } from './web/controllers.ts';
export * from './web/enums.ts';

export function getContext(): UIAbilityContext {
  return currentAbility().context;
}

export function animateTo(options: AnimateParam, change: () => void): void {
  currentTools<AnimationTools>().animateTo(options, change);
}

export { animateTo as animateToImmediately };

export function vp2px(length: number): number {
  return currentTools<UnitTools>().vp2px(length);
}

export function px2vp(length: number): number {
  return currentTools<UnitTools>().px2vp(length);
}
