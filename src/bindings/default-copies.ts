/** A stored object changes in place, so a default that was stored itself would be the default no longer. */

import { isObject } from '../core/base/identity.ts';
import { currentContext } from '../core/binding/current-context.ts';
import { contentsOf, kindOf } from '../core/observe/access.ts';
import { hasHiddenState } from '../core/observe/classes/hidden-state.ts';
import { observableOf, rawOf } from '../core/observe/registry.ts';
import { deepCopy } from '../core/observe/views/deep-copy.ts';
import { walk } from '../core/observe/walk.ts';

/** Throws if the default has a part that was itself stored and then erased, since it holds the last user's data. */
export function copyOfDefault(defaultValue: unknown): unknown {
  const { stale } = currentContext();
  if (stale.exist) for (const part of copiableParts(defaultValue)) stale.replacementOf(part);
  return deepCopy(defaultValue);
}

/** `value`, with a copy in the place of `defaultValue` and of each of its parts, as a spread of it has. */
export function withCopiesOf<T>(defaultValue: unknown, value: T, placeOf: () => string): T {
  const parts = isObject(value) ? copiableParts(defaultValue) : undefined;
  if (!parts?.size) return value;
  let copies: Map<object, object> | undefined;
  const standInFor = (object: object): object | undefined => {
    if (!parts.has(rawOf(object))) return currentContext().encoder.standInFor?.(object);
    copies ??= copyAll([...parts]);
    return copies.get(rawOf(object));
  };
  const roots = [value];
  walk(roots, { placeOf, standInFor, skips: isShared, thaws: true });
  return roots[0];
}

/** All at once, so that parts which refer to each other still do. */
function copyAll(parts: object[]): Map<object, object> {
  return new Map((copyOfDefault(parts) as object[]).map((copy, index) => [parts[index], copy]));
}

function isShared(object: object): boolean {
  return Boolean(observableOf(object)?.id);
}

/** An object that is in a shared store already is meant as itself, and a copy would lack hidden state. */
function copiableParts(root: unknown): Set<object> {
  const parts = new Set<object>();
  const add = (value: unknown): void => {
    if (isObject(value) && !isShared(value) && !hasHiddenState(rawOf(value))) parts.add(rawOf(value));
  };
  add(root);
  for (const part of parts) contentsOf(part, kindOf(part) ?? 'function').forEach(add);
  return parts;
}
