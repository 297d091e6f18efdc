/** What this context's own reads and writes must mind in an object that was frozen or sealed after it was stored. */

import { BusinessError, ErrorCode } from '../base/errors.ts';
import { List, type Node } from '../graph/nodes.ts';
import { isId } from '../graph/wire.ts';
import type { Observable } from '../observe/observable.ts';
import type { StaleObjects } from './stale-objects.ts';

/** For an array that cannot be extended. An edit has to be refused before it is sent, or only the others would get it. */
export function checkEditable(array: object, removed: number, added: number, place: () => string): void {
  const isRefused = added === removed ? added > 0 && Object.isFrozen(array) : added > removed || Object.isSealed(array);
  if (!isRefused) return;
  throw new BusinessError(
    ErrorCode.UnsupportedValue,
    `${place()} cannot be changed, since it was frozen or sealed after it was stored. Put a copy in its place.`,
  );
}

/** A write to one twin is made to all, with no check that they take it. */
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
 * Nothing sees what is done with the object in a read-only property, which is given with no proxy. Nor is an arrow
 * function seen to use its instance, if that was sealed before it could be given accessors.
 */
export function givesUnobserved({ raw, fields }: Observable, node: Node, key: unknown): boolean {
  if (typeof key !== 'string') return false;
  if (isId(node instanceof List ? node.values[Number(key)] : node.get(key))) {
    return Reflect.getOwnPropertyDescriptor(raw, key)?.writable === false;
  }
  if (fields || Object.isExtensible(raw)) return false;
  return typeof Reflect.getOwnPropertyDescriptor(raw, key)?.value === 'function';
}
