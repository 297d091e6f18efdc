/** `union`, `isSubsetOf` and their kin compare members with `===`, which takes an object and its proxy for two. */

import { observableBehind } from '../registry.ts';

interface SetLike {
  size: unknown;
  has(member: unknown): unknown;
  keys(): Iterator<unknown>;
}

/** The argument of such a method, made to treat any form of an object as the one that `members` holds. */
export function inFormsOf(members: Set<unknown>, other: unknown): unknown {
  const { size, has, keys } = Object(other) as SetLike;
  // The built-in method says what is wrong with it.
  if (typeof has !== 'function' || typeof keys !== 'function') return other;
  return {
    size,
    has: (member) => formsOf(member).some((form) => has.call(other, form)),
    *keys() {
      const iterator = keys.call(other);
      for (const key of { [Symbol.iterator]: () => iterator })
        yield formsOf(key).find((form) => members.has(form)) ?? key;
    },
  } satisfies SetLike;
}

function formsOf(value: unknown): unknown[] {
  return observableBehind(value)?.forms ?? [value];
}
