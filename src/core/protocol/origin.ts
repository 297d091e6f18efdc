/**
 * The history of a state. A context that joins a hub learns from it whether the hub lacks changes that the context has.
 */

import type { Stamp } from './stamp.ts';

/**
 * The place of a change in the app's one order. Each hub starts above any number that earlier hubs can have reached.
 */
export type Sequence = number;

/** How many takeovers a state remembers. A context that has missed more can go only by its last mutation id. */
export const MAX_TAKEOVERS = 64;

/**
 * A new hub recovered the state at sequence number `from`, and continued at `to`. The state therefore lacks whatever
 * other hubs ordered in between. `isOverruled` means that records on disk replaced some of the recovered data, which
 * may have undone writes.
 */
export type Takeover = [from: Sequence, to: Sequence, isOverruled: boolean];

export interface Origin {
  /**
   * Names one unbroken history, and passes from hub to hub with the state. A hub that has only the disk starts anew.
   */
  historyId: string;
  /** Oldest first. */
  takeovers: Takeover[];
  /** Set while the disk cannot be read. The state lacks whatever was saved after this sequence number. */
  diskUnreadAfter: Sequence | undefined;
  /**
   * Names the database that the state was saved to, so that a hub can see if it has been emptied since. Undefined if
   * that is not known.
   */
  database: string | undefined;
  stamp: Stamp;
}

/** Whether a state with `origin` has grown from the context's state, and so includes all of it. */
export function descendsFrom(
  origin: Origin,
  { origin: { historyId }, sequence }: { origin: Origin; sequence: Sequence },
): boolean {
  return origin.historyId === historyId && !origin.takeovers.some(([from, to]) => from < sequence && sequence < to);
}

export function wasOverruledAfter({ takeovers }: Origin, sequence: Sequence): boolean {
  return takeovers.some(([, to, isOverruled]) => isOverruled && sequence < to);
}
