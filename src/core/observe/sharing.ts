import type { ItemChange } from '../base/arrays.ts';
import type { Observable } from './observable.ts';

/**
 * Sends a shared object's writes to the other contexts. It gets each before it is applied, and may throw to refuse it.
 */
export interface Sharing {
  /** Set while lost updates are being detected, which needs a record of every read. */
  readonly notes: { readPart(target: Observable, signal: unknown): void } | undefined;
  /** Returns the value to store, which differs from `value` if that had to be copied. */
  put(target: Observable, key: unknown, value: unknown): unknown;
  /** May swap entries of `items` for copies. */
  putItems(target: Observable, change: ItemChange, start: number, count: number, items: unknown[]): void;
  /** At the end of this synchronous run, finds and sends the writes under `target` that bypassed its view. */
  recheck(target: Observable): void;
  /** False for an object that has been collected, or was never sent. */
  holds(target: Observable): boolean;
  /** Records that the open write scope has read the part of `target` that `signal` names. */
  read(target: Observable, signal: unknown): void;
}
