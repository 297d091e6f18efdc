/** Bookkeeping about the app's objects and classes, kept beside them and never on them. */

import { isObject, isUnchanged } from '../base/identity.ts';
import type { Kind } from '../base/kinds.ts';
import type { Observable } from './observable.ts';

/** Signal of an object: any change to its first level. */
export const ANYTHING: unique symbol = Symbol.for('arkstage anything');
/** Signal of an object or store: its set of keys. */
export const KEYS: unique symbol = Symbol.for('arkstage keys');
/** Signal of an object: the changes that a device tells V1 subscribers about. */
export const V1_NOTICE: unique symbol = Symbol('V1 notice');

/** By raw object and by proxy. */
export const observables = new WeakMap<object, Observable>();
/** Prototypes of `@Observed` classes. */
export const observedPrototypes = new WeakSet<object>();
/** The `@Track` fields that each prototype's own class declares. */
export const trackedFields = new WeakMap<object, Set<unknown>>();

/** By prototype, the classes that a decorator has replaced with a stand-in. */
export const decoratedClasses = new WeakMap<object, object>();
/** The prototypes that `interceptMissing` has made. */
export const interceptors = new WeakSet<object>();

const ballast: object[] = [];

export function observableOf(value: unknown): Observable | undefined {
  return isObject(value) ? observables.get(value) : undefined;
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

/** The prototype that the app gave the object. */
export function prototypeOf(raw: object): object | null {
  const prototype = Object.getPrototypeOf(raw);
  return interceptors.has(prototype) ? Object.getPrototypeOf(prototype) : prototype;
}

export function prototypesOf(raw: object): object[] {
  const chain: object[] = [];
  for (let next = prototypeOf(raw); next; next = Object.getPrototypeOf(next)) chain.push(next);
  return chain;
}

export function inherits(object: object, prototype: object | null): boolean {
  return prototype === null || Object.prototype.isPrototypeOf.call(prototype, object);
}

export function isObservedClass(raw: object): boolean {
  return prototypesOf(raw).some((prototype) => observedPrototypes.has(prototype));
}

export function isV1Proxy(value: unknown): boolean {
  const observable = observableOf(value);
  return (
    observable !== undefined && value !== observable.target && (observable.isV1 || isObservedClass(observable.raw))
  );
}

export function hasTrackFields(raw: object): boolean {
  return prototypesOf(raw).some((prototype) => trackedFields.has(prototype));
}

/** In a class with any `@Track` field, only those fields notify V1 subscribers. */
export function fieldNotifies(raw: object, kind: Kind, field: unknown): boolean {
  if (kind !== 'object') return true;
  const declared = prototypesOf(raw).flatMap((prototype) => trackedFields.get(prototype) ?? []);
  return declared.length === 0 || declared.some((fields) => fields.has(field));
}
