/** The `this` of an accessor or method may be Vue's proxy of its object, or a copy of that object. */

import { inherits } from './classes/prototypes.ts';

/** Vue reads this property just before it wraps an object in its proxy, even in an app that skips our Vue binding. */
export const VUE_CHECK = '__v_skip';
const PROBE = Symbol('probe');

/**
 * Whether `self` got the accessors of `original` by copying its property descriptors, and not by proxying it or
 * inheriting from it. The test adds a property to `original` for a moment: only a copy does not show it.
 */
export function isCopyOf(self: object, original: object): boolean {
  if (self === original) return false;
  if (!Reflect.defineProperty(original, PROBE, { configurable: true })) {
    return Object.isExtensible(self) && !inherits(self, original);
  }
  const isCopy = !(PROBE in self);
  Reflect.deleteProperty(original, PROBE);
  return isCopy;
}
