/** Classes and recorders for the tests of V2 observation, which run under both values of useDefineForClassFields. */

import { type BusinessError, type IMonitor, Monitor, ObservedV2, onError, SyncMonitor, Trace, watch } from 'arkstage';
import { vi } from 'vitest';
import { collectGarbage, endOfTask } from './contexts.ts';

@ObservedV2
export class Point {
  @Trace x = 0;
  label = 'origin';
  @Trace y = 0;

  constructor(x = 0) {
    this.x = x;
  }
}

@ObservedV2
export class Box<T> {
  @Trace value: T;

  constructor(value: T) {
    this.value = value;
  }
}

/** Waits until the object's monitors and computed values have started. */
export async function started<T>(object: T): Promise<T> {
  await endOfTask();
  return object;
}

/** Makes each change in a task of its own. */
export async function inTurn(...changes: (() => unknown)[]) {
  for (const change of changes) {
    change();
    await endOfTask();
  }
}

/** One call of a monitor as text, such as `x: 0 > 1, list.*`. */
export function summary(monitor: IMonitor): string {
  const changes = monitor.dirty.map((path) => {
    const change = monitor.value(path);
    return change ? `${path}: ${change.before} > ${change.now}` : path;
  });
  return changes.join(', ');
}

export const monitorKinds = {
  plain: Monitor,
  options: (...paths: string[]) => Monitor({}, ...paths),
  sync: SyncMonitor,
};

/** A started object that holds `value` in a traced field, and the summaries of the calls of its one monitor. */
export async function monitored<T>(decorator: MethodDecorator, value: T) {
  const calls: string[] = [];
  @ObservedV2
  class Monitored extends Box<T> {
    @decorator
    onChange(monitor: IMonitor) {
      calls.push(summary(monitor));
    }
  }
  return [await started(new Monitored(value)), calls] as const;
}

/** The values that a watcher of `read` is given. */
export function watched<T>(read: () => T): T[] {
  const values: T[] = [];
  watch(read, (now) => values.push(now));
  return values;
}

export function collectErrors(): BusinessError[] {
  const errors: BusinessError[] = [];
  onError((error) => errors.push(error));
  return errors;
}

export function collectWarnings(): string[] {
  const warnings: string[] = [];
  vi.spyOn(console, 'warn').mockImplementation((text) => warnings.push(text));
  return warnings;
}

export function codeThrownBy(work: () => unknown): unknown {
  try {
    work();
  } catch (error) {
    return error instanceof Error && error.name === 'BusinessError' ? (error as BusinessError).code : error;
  }
}

/** Whether a full collection frees what `make` returns, once its monitors and computed values have started. */
export async function isCollected(make: () => object): Promise<boolean> {
  const reference = new WeakRef(make());
  await collectGarbage();
  return reference.deref() === undefined;
}
