/** An accessor or a method may be called on something else than the object that it belongs to. */

import { isObject } from '../base/identity.ts';
import type { Observable } from './observable.ts';
import { observableOf } from './registry.ts';

/** Vue reads this of an object just before it wraps it. It does so whether or not the app uses our binding. */
export const VUE_CHECK = '__v_skip';
const VUE_TARGET = '__v_raw';
const PROBE = Symbol('probe');

/** Like `observableOf`, but it looks behind Vue's proxies too. */
export function observableBehind(value: unknown): Observable | undefined {
  if (!isObject(value)) return undefined;
  return observableOf(value) ?? observableBehind(Reflect.get(value, VUE_TARGET));
}

/**
 * Whether `self`, which has the accessors of `original`, got them by copying its property descriptors. Otherwise it is
 * a proxy of it or inherits from it, and so shows a property that is added to it.
 */
export function isCopyOf(self: object, original: object): boolean {
  if (self === original) return false;
  if (!Reflect.defineProperty(original, PROBE, { configurable: true })) {
    return Object.isExtensible(self) && !Object.prototype.isPrototypeOf.call(original, self);
  }
  const isCopy = !(PROBE in self);
  Reflect.deleteProperty(original, PROBE);
  return isCopy;
}
