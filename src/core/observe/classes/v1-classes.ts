/** What the V1 decorators have declared about each class. */

import type { Kind } from '../../base/kinds.ts';
import { prototypesOf } from './prototypes.ts';

/** Prototypes of `@Observed` classes. */
export const observedPrototypes = new WeakSet<object>();
/** The `@Track` fields that each prototype's own class declares. */
export const trackedFields = new WeakMap<object, Set<unknown>>();

export function isObservedClass(raw: object): boolean {
  return prototypesOf(raw).some((prototype) => observedPrototypes.has(prototype));
}

export function hasTrackFields(raw: object): boolean {
  return prototypesOf(raw).some((prototype) => trackedFields.has(prototype));
}

/** In a class with any `@Track` field, only those fields notify V1 subscribers. */
export function fieldNotifies(raw: object, kind: Kind, field: unknown): boolean {
  if (kind !== 'object') return true;
  const declared = prototypesOf(raw).flatMap((prototype) => trackedFields.get(prototype) ?? []);
  return declared.length === 0 || declared.some((fields) => fields.has(field));
}
