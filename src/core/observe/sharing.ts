import type { ItemChange } from '../base/arrays.ts';
import type { Observable } from './observable.ts';

/** Sends a shared object's writes to the other contexts. It hears of each first, and throws to refuse it. */
export interface Sharing {
  /** Set while somebody is looking for lost updates. */
  readonly notes: { readPart(target: Observable, signal: unknown): void } | undefined;
  /** Returns the value to store, which differs from `value` if that had to be copied. */
  put(target: Observable, key: unknown, value: unknown): unknown;
  /** May swap entries of `items` for copies. */
  putItems(target: Observable, change: ItemChange, start: number, count: number, items: unknown[]): void;
  /** When the run ends, sends whatever was written under `target` without going through its view. */
  recheck(target: Observable): void;
  /** False for an object that has been collected, or was never sent. */
  holds(target: Observable): boolean;
  /** A transaction has read that signal's part of `target`. */
  read(target: Observable, signal: unknown): void;
}
