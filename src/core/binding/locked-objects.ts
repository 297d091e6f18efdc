/** Checks for this context's own reads and writes of objects that were frozen or sealed after they were stored. */

import { BusinessError, ErrorCode } from '../base/errors.ts';
import { List, type Node } from '../graph/nodes.ts';
import { isId } from '../graph/wire.ts';
import type { Observable } from '../observe/observable.ts';
import type { StaleObjects } from './stale-objects.ts';

/**
 * Throws if a non-extensible array cannot take an edit. Call before sending it, or only other contexts would get it.
 */
export function checkEditable(array: object, removed: number, added: number, place: () => string): void {
  const isRefused = added === removed ? added > 0 && Object.isFrozen(array) : added > removed || Object.isSealed(array);
  if (!isRefused) return;
  throw new BusinessError(
    ErrorCode.UnsupportedValue,
    `${place()} cannot be changed, since it was frozen or sealed after it was stored. Put a copy in its place.`,
  );
}

/** A write is copied to all aliased objects unchecked, so any that is frozen or sealed has to be replaced first. */
export function replaceLockedAliases(target: Observable, stale: StaleObjects): void {
  for (const aliased of target.withAliased) {
    if (aliased === target || Object.isExtensible(aliased.raw)) continue;
    stale.contain(aliased, () => {
      throw new TypeError('It is frozen or sealed');
    });
  }
  stale.replaceFailed();
}

/**
 * Whether reading this property lets the app act unobserved. That is so for an object in a read-only property, which
 * cannot be given a proxy, and for an arrow function of an instance that was sealed before it got accessors.
 */
export function givesUnobserved({ raw, fields }: Observable, node: Node, key: unknown): boolean {
  if (typeof key !== 'string') return false;
  if (isId(node instanceof List ? node.values[Number(key)] : node.get(key))) {
    return Reflect.getOwnPropertyDescriptor(raw, key)?.writable === false;
  }
  if (fields || Object.isExtensible(raw)) return false;
  return typeof Reflect.getOwnPropertyDescriptor(raw, key)?.value === 'function';
}
