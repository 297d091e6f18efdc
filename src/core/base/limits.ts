/** How much an app may store and run. Past a limit the call is refused, before anything has changed. */

import { BusinessError, ErrorCode } from './errors.ts';
import { keyPath } from './paths.ts';

export const MAX_ABILITIES = 128;
/** The most keys in one shared store. */
const MAX_KEYS = 200_000;
/** The largest size of one write, or of the arguments of one call. */
export const MAX_BYTES = 128 * 2 ** 20;

/** The size counted for each field or item, on top of the size of its value. */
export const BYTES_PER_ITEM = 8;
/** An array with more items is over the limit, whatever they are. */
export const MAX_ITEMS = MAX_BYTES / BYTES_PER_ITEM;

export function overLimit(problem: string, remedy: string): BusinessError {
  return new BusinessError(ErrorCode.OverLimit, `${problem}, which is the limit. ${remedy}`);
}

export function checkSize(bytes: number, place: () => string): void {
  if (bytes <= MAX_BYTES) return;
  const remedy = 'Split it over several keys, or store it as a Blob, whose size does not count.';
  throw overLimit(`${place()} takes more than ${MAX_BYTES / 2 ** 20} MB`, remedy);
}

/** Call before adding a key to a store that has `count`. */
export function checkRoomForKey(store: string, key: string, count: number): void {
  if (count < MAX_KEYS) return;
  throw overLimit(
    `${keyPath(store, key)} cannot be added: the store already has ${MAX_KEYS} keys`,
    'Remove some, or keep such data in a Map under one key.',
  );
}
