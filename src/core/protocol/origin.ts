/** Where a state comes from. A context that joins a hub learns from this whether the hub has missed anything. */

/** A sequence number in the app's one order of batches. Each hub starts above all that its predecessors can have reached. */
export type Sequence = number;

/** A context that has missed more changes of hub than this is judged by its own last mutation id alone. */
export const MAX_TAKEOVERS = 64;

/**
 * A hub took the state at sequence number `from`, and went on at `to`. So the state lacks whatever other hubs ordered in
 * between, except that `isOverruled` says that their records on disk have replaced some of its own.
 */
export type Takeover = [from: Sequence, to: Sequence, isOverruled: boolean];

export interface Origin {
  /** Passes from hub to hub with the state. A hub that has only the disk starts a new one. */
  historyId: string;
  /** Oldest first. */
  takeovers: Takeover[];
  /** Set while the disk cannot be read: the state knows nothing of what was saved after this sequence number. */
  diskUnreadAfter: Sequence | undefined;
  /** Tells the database that the state was saved to from an empty one in its place. Undefined if that is not known. */
  database: string | undefined;
}

/** Whether a state of that origin has grown from the one that a context has, and so includes all of it. */
export function descendsFrom(
  origin: Origin,
  { origin: { historyId }, sequence }: { origin: Origin; sequence: Sequence },
): boolean {
  return origin.historyId === historyId && !origin.takeovers.some(([from, to]) => from < sequence && sequence < to);
}

export function wasOverruledAfter({ takeovers }: Origin, sequence: Sequence): boolean {
  return takeovers.some(([, to, isOverruled]) => isOverruled && sequence < to);
}
