/** Finds the Observable of an object. The link is kept in a WeakMap, so that the app's objects stay unmarked. */

import { isObject, isUnchanged } from '../base/identity.ts';
import { isObservedClass } from './classes/v1-classes.ts';
import type { Observable } from './observable.ts';

/** Keyed by the raw object, and also by its view. */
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
 * Call after objects have been garbage-collected, to free the registry's unused capacity. V8 shrinks a WeakMap only
 * when an entry is deleted and at least 16 remain, so this keeps 16 dummy entries and deletes another.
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

/** One value for an object, its proxy and its aliases, so that they compare equal. */
export function identityOf(value: unknown): unknown {
  return typeof value === 'object' ? (observableOf(value)?.primary.raw ?? value) : value;
}

export function isSame(a: unknown, b: unknown): boolean {
  return Object.is(a, b) || Object.is(identityOf(a), identityOf(b));
}

/** How monitors and computed values compare results. It differs from `isSame` only in that 0 equals -0. */
export function isSameResult(before: unknown, now: unknown): boolean {
  return isUnchanged(identityOf(before), identityOf(now));
}

export function isV1Proxy(value: unknown): boolean {
  const observable = observableOf(value);
  return (
    observable !== undefined && value !== observable.target && (observable.isV1 || isObservedClass(observable.raw))
  );
}
