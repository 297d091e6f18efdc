/** Timers and promises, for code that waits. */

import type { Cancel, Clock } from './platform.ts';

export function pause(clock: Clock, ms: number): Promise<void> {
  return new Promise((resolve) => clock.after(ms, resolve));
}

/** Settles as `work` does, or resolves with undefined once `ms` have passed. */
export function within<T>(clock: Clock, ms: number, work: Promise<T>): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    const cancel = clock.after(ms, () => resolve(undefined));
    work.then(resolve, reject).finally(cancel);
  });
}

/** Settles as `work` does, or rejects with `late()` once `ms` have passed. */
export function withDeadline<T>(clock: Clock, ms: number, work: Promise<T>, late: () => Error): Promise<T> {
  return new Promise((resolve, reject) => {
    const cancel = clock.after(ms, () => reject(late()));
    work.then(resolve, reject).finally(cancel);
  });
}

/**
 * Calls back after `ms` and then a further `graceMs`. After a long task or a frozen tab, a single timer could fire
 * ahead of an answer that has already arrived. The second timer lets that answer be handled first.
 */
export function afterWithGrace(clock: Clock, ms: number, graceMs: number, callback: () => void): Cancel {
  let cancel = clock.after(ms, () => {
    cancel = clock.after(graceMs, callback);
  });
  return () => cancel();
}

export interface Deferred<T> {
  promise: Promise<T>;
  resolve(value: T): void;
  reject(error: unknown): void;
}

/** A promise with its `resolve` and `reject`. Rejecting it causes no unhandled rejection. */
export function deferred<T = void>(): Deferred<T> {
  const result = {} as Deferred<T>;
  result.promise = new Promise((resolve, reject) => Object.assign(result, { resolve, reject }));
  result.promise.catch(ignore);
  return result;
}

/** A handler for a rejection that is reported elsewhere, or that does not matter. */
export function ignore(): void {}
