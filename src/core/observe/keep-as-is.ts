/** Protects API objects, such as a link, from being proxied or copied, which would lose their private state. */

import { keepInContext } from './context-bound.ts';

/**
 * Sets `Symbol.toStringTag`, so that the object is not taken for plain data: Vue does not wrap it, Pinia's `$patch`
 * does not merge it, and a shared store refuses it.
 */
export function withTag<T extends object>(tag: string, object: T): T {
  return Object.defineProperty(object, Symbol.toStringTag, { value: tag, configurable: true });
}

/** Like `withTag`, but a shared store accepts the object, and keeps it in this context alone. */
export function keepAsIs<T extends object>(tag: string, object: T): T {
  return keepInContext(withTag(tag, object));
}
