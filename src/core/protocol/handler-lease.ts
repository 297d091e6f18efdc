/**
 * The messages about the handler lease, by which serial handlers run one at a time. An app has one such lease.
 *
 * They share a port with the writes, and that keeps the state up to date. A `Release` arrives after the holder's
 * batches, and the next `Grant` arrives after the updates that those have caused.
 *
 * A frozen holder may run a timer before it reads that it has lost the lease. So a holder starts handlers only within
 * the lease's term, which it counts from when it asked. The hub waits for longer than that before it moves on.
 */

export enum LeaseStep {
  Hello,
  Request,
  Release,
  Grant,
  Recall,
}

/** A handler that starts at the very end of a term still has this long before it loses its exclusiveness. */
export const HANDLER_MS = 1000;
export const FIRST_TERM_MS = 250;
export const LONGEST_TERM_MS = 8000;

/** What a context's handlers have written that the hub did not have when the context joined it. */
export enum Backlog {
  None,
  /** They ran under an earlier lease, so their writes are in order unless another handler has run since. */
  Leased,
  /** They ran with no lease because no hub could be had, or a whole hub has come and gone since they ran. */
  OutOfOrder,
}

export type LeaseToHub =
  /**
   * The first on each port, after the batches that the context has sent again. It holds and wants nothing.
   * `page` is the context whose `onError` hears if it overstays, and `name` is what that error calls it.
   */
  | [step: LeaseStep.Hello, page: string, name: string, backlog: Backlog]
  /** Asks for the lease, or for a new term if the context holds it. With `releases`, it first gives the lease back. */
  | [step: LeaseStep.Request, number: number, termMs: number, releases: boolean]
  /** Gives the lease back, and withdraws any request. */
  | [step: LeaseStep.Release];

export type LeaseFromHub =
  /** Answers the request with that number. `isRecalled` spares a `Recall` if others are waiting already. */
  | [step: LeaseStep.Grant, number: number, isRecalled: boolean]
  /** Another context is waiting. */
  | [step: LeaseStep.Recall];
