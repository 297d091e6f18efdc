/**
 * Hears of every change to one object, whoever makes it and even if it is tentative. It has one method, since the calls
 * are part of every app's download.
 */
export interface Recorder {
  /** The entry is about to be set or removed. A `key` of ANYTHING means that unknown entries have already changed. */
  record(key: unknown): void;
  /** `count` items of an array, from `start` on, are about to be replaced with `items`. */
  record(start: number, count: number, items: unknown[]): void;
}
