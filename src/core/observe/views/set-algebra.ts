/** Set's `union`, `isSubsetOf` and the like compare by identity, so they would count an object and its proxy as two. */

import { observableBehind } from '../registry.ts';

interface SetLike {
  size: unknown;
  has(member: unknown): unknown;
  keys(): Iterator<unknown>;
}

/** Wraps the argument of such a method, so that an object matches in `members` whether it is raw or a proxy. */
export function inFormsOf(members: Set<unknown>, other: unknown): unknown {
  const { size, has, keys } = Object(other) as SetLike;
  // Pass a bad argument on unchanged, so that the built-in method throws its usual error.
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
