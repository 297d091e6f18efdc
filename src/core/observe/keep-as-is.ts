/** What the API hands out to be called, such as a link, has private state that a proxy or a copy would lack. */

import { keepInContext } from './context-bound.ts';

/**
 * Tags the object, as the platform tags its own. Vue then does not wrap it, Pinia's `$patch` does not merge it, and a
 * shared store refuses it.
 */
export function withTag<T extends object>(tag: string, object: T): T {
  return Object.defineProperty(object, Symbol.toStringTag, { value: tag, configurable: true });
}

/** Like `withTag`, but a shared store takes the object, for this context alone. */
export function keepAsIs<T extends object>(tag: string, object: T): T {
  return keepInContext(withTag(tag, object));
}
