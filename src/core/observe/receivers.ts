/** An accessor or a method may be called on something else than the object that it belongs to. */

/** Vue reads this of an object just before it wraps it. It does so whether or not the app uses our binding. */
export const VUE_CHECK = '__v_skip';
const PROBE = Symbol('probe');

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
