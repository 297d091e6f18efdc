/** The names that ArkTS code uses without importing them. The compiler imports from here those that a file needs. */

import type { UIAbilityContext } from '../core/ability/ability-context.ts';
import { currentAbility, currentTools } from './pages.ts';
import type { AnimateParam } from './ui-context.ts';

export { Observed, Track } from '../core/observed/decorators.ts';
export { AppStorage } from '../core/stores/app-storage.ts';
export { ColorMode, Environment, LayoutDirection } from '../core/stores/environment.ts';
export { LocalStorage } from '../core/stores/local-storage.ts';
export { PersistentStorage } from '../core/stores/persistent-storage.ts';
export { Computed } from '../core/v2/computed.ts';
export { Monitor, SyncMonitor } from '../core/v2/monitor-decorators.ts';
export { ObservedV2, Trace } from '../core/v2/observed-v2.ts';
export * from './controllers.ts';
export * from './enums.ts';
export * from './layout-hints.ts';
export { LaunchMode, NavPathInfo, NavPathStack } from './navigation/nav-path-stack.ts';
export { $r, $rawfile } from './resources/resource.ts';
export { MutableBuilder, mutableBuilder, WrappedBuilder, wrapBuilder } from './structs/builders.ts';

export function getContext(): UIAbilityContext {
  return currentAbility().context;
}

export function animateTo(options: AnimateParam, change: () => void): void {
  currentTools().animateTo(options, change);
}

export { animateTo as animateToImmediately };

export function vp2px(length: number): number {
  return currentTools().vp2px(length);
}

export function px2vp(length: number): number {
  return currentTools().px2vp(length);
}
