/** Changes the app's objects, and throws if a change has no effect, as it may silently on a frozen or sealed object. */

import type { Difference } from '../base/arrays.ts';
import { bytesOf } from '../base/bytes.ts';
import { ABSENT } from '../base/identity.ts';
import type { Observable } from '../observe/observable.ts';
import { isSame } from '../observe/registry.ts';

/** Sets or removes an entry. Returns false if the field may be the app's own accessor, which the caller must check. */
export function applyEntry(target: Observable, key: unknown, value: unknown): boolean {
  target.apply(key, value);
  const { kind, instance } = target;
  if (kind === 'opaque' && bytesOf(target.raw)?.length !== bytesOf(value)?.length) {
    throw new TypeError('Its buffer was detached or resized');
  }
  if (kind !== 'object' && kind !== 'error') return true;
  let field = fieldOf(target, key as string);
  if (instance && value !== ABSENT && (!field || field.writable)) {
    // The app has deleted our accessor, and may have assigned the field since. Restoring it keeps the object usable.
    target.mirrorField(key as string, true);
    field = fieldOf(target, key as string);
  }
  if (field && value !== ABSENT && !('value' in field)) return instance !== undefined;
  if (!isSame(field ? field.value : ABSENT, value)) throw cannotWrite(key);
  return true;
}

function fieldOf({ fields, target }: Observable, name: string): PropertyDescriptor | undefined {
  return fields ? fields.describe(name) : Reflect.getOwnPropertyDescriptor(target, name);
}

export function applyItems(target: Observable, edits: Difference<unknown>[]): void {
  target.applyItems(edits);
  for (const { start, items } of edits) {
    const missed = items.findIndex((item, n) => !isSame((target.raw as unknown[])[start + n], item));
    if (missed >= 0) throw cannotWrite(start + missed);
  }
}

/** A field is moved by deleting it and adding it again, so both have to be possible. */
export function moveToEnd(target: Observable, key: unknown): void {
  const object = target.target;
  const isFixed =
    target.kind === 'object' &&
    (!Object.isExtensible(object) || Reflect.getOwnPropertyDescriptor(object, key as string)?.configurable === false);
  if (isFixed) throw cannotWrite(key);
  target.moveToEnd(key);
}

export function cannotWrite(key: unknown): TypeError {
  return new TypeError(`Its property ${String(key)} cannot be written`);
}
