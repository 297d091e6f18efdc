import { BusinessError, checkFunction, ErrorCode } from '../base/errors.ts';
import { isObject } from '../base/identity.ts';
import { warn } from '../base/reporter.ts';
import { currentContext } from '../binding/current-context.ts';
import { isV2Instance } from '../observe/classes/traced-classes.ts';
import { Tracing } from '../observe/observable.ts';
import { isV1Proxy, observableOf, targetOf } from '../observe/registry.ts';
import { observableFor, viewOf } from '../observe/views/factory.ts';
import { isTentative } from '../signals/tentative.ts';
import { Phase } from '../signals/update-queue.ts';
import { addMonitor, clearMonitor, type MonitorOptions } from './added-monitors.ts';
import type { IMonitor } from './monitor.ts';
import { currentCallback } from './running-callback.ts';

export interface ObservedResult {
  isObserved: boolean;
  reason: string;
  /** On a device, the variables that hold the object and the components that draw it. These are not recorded here. */
  decoratorInfo: unknown[];
}

/** A builder's parameter that takes the result of `UIUtils.makeBinding`, and only reads it. */
export interface Binding<T> {
  readonly value: T;
}

/** A builder's parameter that takes the result of `UIUtils.makeBinding`, and may assign to it. */
export interface MutableBinding<T> {
  value: T;
}

/** Tools for V2 observation. */
export class UIUtils {
  private constructor() {}

  /**
   * The object behind a proxy; anything else comes back as it is. Writes to the result are seen by nobody, unless it is
   * an instance whose arrow-function fields or `#private` members have been used through the proxy.
   */
  static getTarget<T extends object>(source: T): T {
    return targetOf(source);
  }

  /** A proxy through which an ordinary object is observed at every depth, as if all its fields had `@Trace`. */
  static makeObserved<T extends object>(source: T): T {
    const observable = observableFor(source);
    if (!observable || isV2Instance(observable.raw) || isV1Proxy(source)) return source;
    observable.tracing = Tracing.Deep;
    return observable.view as T;
  }

  /** A proxy of an ordinary object, as if its class had `@Observed`. What V2 observes comes back as it is. */
  static makeV1Observed<T extends object>(source: T): T {
    const observable = observableFor(source);
    return !observable || observable.isV2Object || observable.tracing === Tracing.Deep ? source : (viewOf(source) as T);
  }

  /** Lets V2 variables and monitors see the changes to a V1 object, and to the V1 objects in it. Returns `source`. */
  static enableV2Compatibility<T extends object>(source: T): T {
    const observable = isV1Proxy(source) ? observableFor(source) : undefined;
    if (observable && observable.tracing < Tracing.Compatible) observable.tracing = Tracing.Compatible;
    return source;
  }

  /** Whether anybody could see a change that is made through `source`. */
  static canBeObserved<T extends object>(source: T): ObservedResult {
    const means = meansOfObserving(source);
    const reason = means ? `The object is observed through ${means}.` : 'The object is not observed.';
    return { isObserved: means !== undefined, reason, decoratorInfo: [] };
  }

  /** An argument for a builder, whose `value` is read, and with a setter written, through these functions. */
  static makeBinding<T>(getter: () => T, setter?: (newValue: T) => void): MutableBinding<T> {
    checkFunction(getter, 'The getter of makeBinding');
    return {
      get value(): T {
        return getter();
      },
      set value(newValue: T) {
        checkFunction(setter, 'To assign to a binding, the second argument of makeBinding');
        setter?.(newValue);
      },
    };
  }

  /** Starts monitoring paths of an `@ObservedV2` instance, at once. Callbacks are told apart by their names. */
  static addMonitor(
    target: object,
    path: string | string[],
    monitorCallback: (monitor: IMonitor) => void,
    options?: MonitorOptions,
  ): void {
    addMonitor(target, path, monitorCallback, options);
  }

  /** Undoes `addMonitor` for those paths: for one callback, or for all if none is given. */
  static clearMonitor(target: object, path: string | string[], monitorCallback?: (monitor: IMonitor) => void): void {
    clearMonitor(target, path, monitorCallback);
  }

  /** Runs `task`, then the computed values, monitors and watchers that its changes affect, and returns its result. */
  static applySync<T>(task: () => T): T {
    checkFunction(task, 'The argument of applySync');
    refuseInComputed('applySync');
    const { updates } = currentContext();
    if (updates.isIsolated) {
      warn('applySync was called inside applySync, so its task did not run.');
      return undefined as T;
    }
    if (isTentative()) return task();
    const result = updates.isolate(task);
    redraw();
    return result;
  }

  /** Runs all pending computed values, monitors, watchers and updates of a page now. */
  static flushUpdates(): void {
    flush('flushUpdates');
  }

  /** Runs only what draws: the pending watchers, and the updates of a page. Monitors still wait for the update pass. */
  static flushUIUpdates(): void {
    flush('flushUIUpdates', [Phase.Watcher]);
  }
}

function meansOfObserving(source: object): string | undefined {
  if (isObject(source) && isV2Instance(source)) return '@ObservedV2 and @Trace';
  const observable = observableOf(source);
  if (!observable || source === observable.target) return undefined;
  if (observable.tracing === Tracing.Deep) return 'makeObserved';
  if (observable.tracing === Tracing.Compatible) return 'enableV2Compatibility';
  if (isV1Proxy(source)) return '@Observed, makeV1Observed or a V1 variable';
  return observable.tracing === Tracing.Contents ? '@Trace or a V2 variable' : 'the store that holds it';
}

function flush(call: string, phases?: Phase[]): void {
  const { updates } = currentContext();
  refuseInComputed(call);
  if (currentCallback() === 'monitor' || updates.isRunning) {
    throw new BusinessError(
      ErrorCode.FlushInCallback,
      `${call} cannot be called from a monitor or a watcher. Remove the call: what they change is handled next anyway.`,
    );
  }
  if (updates.isIsolated) warn(`${call} does nothing inside applySync.`);
  if (updates.isIsolated || isTentative()) return;
  updates.flush(phases);
  redraw();
}

function redraw(): void {
  for (const part of currentContext().parts) part.redraw?.();
}

function refuseInComputed(call: string): void {
  if (currentCallback() !== 'computed') return;
  throw new BusinessError(ErrorCode.FlushInComputed, `${call} cannot be called from a @Computed getter. Move it out.`);
}
