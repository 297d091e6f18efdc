import type { Mirror } from '../../binding/recording/mirror.ts';

/** A value that an edit has put into a collection, or taken out of one. */
export interface Passage {
  readonly value: unknown;
  /** For an arrival, whether the value is still there. For a departure, whether it can be there again. */
  stands(): boolean;
}

/** Whether the value is an object that has to stay where it is now. */
export type IsStuck = (value: unknown) => boolean;

/** Takes back one edit of one object, as far as it still stands. */
export interface Reversal {
  readonly mirror: Mirror;
  arrivals(): Passage[];
  departures(): Passage[];
  /** Whether `apply` would change anything. */
  isPossible(isStuck: IsStuck): boolean;
  apply(isStuck: IsStuck): void;
}
