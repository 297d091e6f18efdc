/** The states that a component goes through, and the decorated methods and observers that hear of them. */

import { badArgument, checkObject } from '../../core/base/errors.ts';
import { UIUtils } from '../../core/decorators/ui-utils.ts';
import { keepInContext } from '../../core/observe/context-bound.ts';
import type { CustomView } from '../structs/custom-view.ts';
import { type ComponentPlugin, componentPlugins, type LifecycleMethod } from '../structs/plugins.ts';
import { hostOf } from '../structs/struct.ts';
import { isActive, isWithin } from './activity.ts';

export const CustomComponentLifecycleState = { INIT: 0, APPEARED: 1, BUILT: 2, RECYCLED: 3, DISAPPEARED: 4 } as const;

/** Each is the name of a decorator, less `Component`. */
export type Stage = 'Init' | 'Appear' | 'Built' | 'Disappear' | 'Reuse' | 'Recycle' | 'Active' | 'Inactive';

type LifecycleObserver = { [Method in LifecycleMethod]?: (...args: unknown[]) => unknown };

interface Lifecycle {
  state: number;
  isActive: boolean;
  readonly observers: Set<LifecycleObserver>;
  /** What `getLifecycle` gives. */
  handle?: object;
}

/** By the struct's prototype. */
const decorated = new WeakMap<object, [stage: Stage, method: string][]>();
const lifecycles = new WeakMap<object, Lifecycle>();
/** The roots of the pages that have had `onPageHide`. That includes the top page of a window in the background. */
const hiddenPages = new WeakSet<CustomView>();

const plugin: ComponentPlugin = {
  initialised: (view) => callDecorated(view, 'Init'),
  aboutToAppear: (view) => enter(view, 'APPEARED', 'Appear', 'aboutToAppear'),
  onDidBuild(view) {
    enter(view, 'BUILT', 'Built', 'onDidBuild');
    followActivity(view);
  },
  aboutToRecycle: (view) => enter(view, 'RECYCLED', 'Recycle', 'aboutToRecycle'),
  aboutToReuse: (view, ...args) => enter(view, 'BUILT', 'Reuse', 'aboutToReuse', args),
  ending: (view) => enter(view, 'DISAPPEARED', 'Disappear', 'aboutToDisappear'),
  presenceChanged: followActivity,
  onPageHide(view) {
    hiddenPages.add(view);
    view.presenceChanged();
  },
  onPageShow(view) {
    if (hiddenPages.delete(view)) view.presenceChanged();
  },
};

export function declareLifecycleMethod(prototype: object, stage: Stage, method: string): void {
  decorated.set(prototype, [...(decorated.get(prototype) ?? []), [stage, method]]);
  componentPlugins.add(plugin);
}

/** An extension, since UIUtils itself is part of every app's download. */
export function addGetLifecycle(): void {
  Object.assign(UIUtils, { getLifecycle });
  componentPlugins.add(plugin);
}

function getLifecycle(component: object): object {
  if (!hostOf(component)) throw badArgument('The argument of getLifecycle', 'a component, such as this', component);
  const lifecycle = lifecycleOf(component);
  lifecycle.handle ??= keepInContext({
    getCurrentState: (): number => lifecycle.state,
    addObserver(observer: LifecycleObserver): void {
      checkObject(observer, 'The argument of addObserver', '{ aboutToAppear() {} }');
      lifecycle.observers.add(observer);
    },
    removeObserver: (observer: LifecycleObserver): void => void lifecycle.observers.delete(observer),
  });
  return lifecycle.handle;
}

function lifecycleOf(struct: object): Lifecycle {
  const lifecycle = lifecycles.get(struct) ?? {
    state: CustomComponentLifecycleState.INIT,
    isActive: true,
    observers: new Set(),
  };
  lifecycles.set(struct, lifecycle);
  return lifecycle;
}

function enter(
  view: CustomView,
  state: keyof typeof CustomComponentLifecycleState,
  stage: Stage,
  method: LifecycleMethod,
  args: unknown[] = [],
): void {
  if (!view.instance) return;
  const lifecycle = lifecycleOf(view.instance.struct);
  lifecycle.state = CustomComponentLifecycleState[state];
  callDecorated(view, stage, args);
  for (const observer of [...lifecycle.observers]) view.guard(() => observer[method]?.(...args), method);
}

/** A component starts as active, so it hears of its first state only if that is the other. */
function followActivity(view: CustomView): void {
  if (!view.instance || !view.hasAppeared || !decorated.has(view.type.prototype)) return;
  const lifecycle = lifecycleOf(view.instance.struct);
  const isNowActive = isActive(view) && !isWithin(view, (each) => hiddenPages.has(each));
  if (isNowActive === lifecycle.isActive) return;
  lifecycle.isActive = isNowActive;
  callDecorated(view, isNowActive ? 'Active' : 'Inactive');
}

function callDecorated(view: CustomView, stage: Stage, args: unknown[] = []): void {
  for (const [its, method] of decorated.get(view.type.prototype) ?? []) {
    if (its === stage) view.guard(() => view.instance?.call(method, ...args), method);
  }
}
