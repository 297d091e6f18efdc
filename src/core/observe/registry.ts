/** Finds the Observable of an object. The link is kept in a WeakMap, so that the app's objects stay unmarked. */

import { isObject, isUnchanged } from '../base/identity.ts';
import { isObservedClass } from './classes/v1-classes.ts';
import type { Observable } from './observable.ts';

/** By raw object and by proxy. */
export const observables = new WeakMap<object, Observable>();
/** The views that are real Dates and not proxies. Each has a time of its own, which a write has to update. */
export const dateViews = new WeakSet<object>();

const VUE_TARGET = '__v_raw';
const ballast: object[] = [];

export function observableOf(value: unknown): Observable | undefined {
  return isObject(value) ? observables.get(value) : undefined;
}

/** Like `observableOf`, but it looks behind Vue's proxies too. */
export function observableBehind(value: unknown): Observable | undefined {
  if (!isObject(value)) return undefined;
  return observableOf(value) ?? observableBehind(Reflect.get(value, VUE_TARGET));
}

/**
 * V8 shrinks a WeakMap when an entry is deleted and at least 16 remain, but not when one is collected. Call after
 * objects have been.
 */
export function shrinkRegistry(): void {
  while (ballast.length < 16) {
    const key = {};
    ballast.push(key);
    observables.set(key, undefined as never);
  }
  observables.set(observables, undefined as never).delete(observables);
}

export function rawOf<T>(value: T): T {
  return typeof value === 'object' ? ((observableOf(value)?.raw as T | undefined) ?? value) : value;
}

/** The app's own object, without any proxy. Unlike `rawOf`, it leaves a V2 instance as it is. */
export function targetOf<T>(value: T): T {
  return (observableOf(value)?.target as T | undefined) ?? value;
}

/** The one value that stands for an object, its proxy and its aliased objects alike. */
export function identityOf(value: unknown): unknown {
  return typeof value === 'object' ? (observableOf(value)?.primary.raw ?? value) : value;
}

export function isSame(a: unknown, b: unknown): boolean {
  return Object.is(a, b) || Object.is(identityOf(a), identityOf(b));
}

/** Whether a monitor or a computed value takes `now` for the value that it had. Unlike `isSame`, 0 is -0. */
export function isSameResult(before: unknown, now: unknown): boolean {
  return isUnchanged(identityOf(before), identityOf(now));
}

export function isV1Proxy(value: unknown): boolean {
  const observable = observableOf(value);
  return (
    observable !== undefined && value !== observable.target && (observable.isV1 || isObservedClass(observable.raw))
  );
}
