import { currentContext } from '../current-context.ts';
import { BusinessError, checkFunction, ErrorCode } from '../errors.ts';
import { observableFor, Tracing } from '../observed/observable.ts';
import { isObservedClass, targetOf } from '../observed/registry.ts';
import { isV2Instance } from '../observed/traced-classes.ts';
import { isTentative } from '../reactivity/tentative.ts';
import { Phase } from '../reactivity/update-queue.ts';
import { warn } from '../reporter.ts';
import { addMonitor, clearMonitor, type MonitorOptions } from './added-monitors.ts';
import type { IMonitor } from './monitor.ts';
import { currentCallback } from './reactions.ts';

/** Tools for V2 observation. */
export class UIUtils {
  private constructor() {}

  /** The object behind a proxy; anything else comes back as it is. Writes to the result are seen by nobody. */
  static getTarget<T extends object>(source: T): T {
    return targetOf(source);
  }

  /** A proxy through which an ordinary object is observed at every depth, as if all its fields had `@Trace`. */
  static makeObserved<T extends object>(source: T): T {
    const observable = observableFor(source);
    if (!observable || isV2Instance(observable.raw)) return source;
    const isV1Proxy = source !== observable.raw && (observable.isV1 || isObservedClass(observable.raw));
    if (isV1Proxy) return source;
    observable.tracing = Tracing.Deep;
    return observable.view as T;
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
    if (!updates.isIsolated) return isTentative() ? task() : updates.isolate(task);
    warn('applySync was called inside applySync, so its task did not run.');
    return undefined as T;
  }

  /** Runs all pending computed values, monitors and watchers now. */
  static flushUpdates(): void {
    flush('flushUpdates');
  }

  /** Runs only the pending watchers, which are what draws. Monitors still wait for the update pass. */
  static flushUIUpdates(): void {
    flush('flushUIUpdates', [Phase.Watcher]);
  }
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
  else if (!isTentative()) updates.flush(phases);
}

function refuseInComputed(call: string): void {
  if (currentCallback() !== 'computed') return;
  throw new BusinessError(ErrorCode.FlushInComputed, `${call} cannot be called from a @Computed getter. Move it out.`);
}
