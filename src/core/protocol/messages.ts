/**
 * Everything that a context (a page or an ability's worker) and the hub say to each other.
 *
 * A context joins and gets a `Snapshot`. It then sends each synchronous run's writes as a `Batch`. The hub gives the
 * batch the next sequence number, sends it to the other contexts as an `Update`, and tells the author that it is
 * `Confirmed`. Every context therefore applies the same changes in the same order.
 *
 * Writes travel as bare messages, which are arrays, and everything else as Comlink calls. Both share one port, which
 * keeps their order: the hub handles a call after the batches that were sent before it, and the reply arrives after the
 * updates that were sent before it. A port serves only one epoch, so no message has to say which hub it is from.
 */

import type { Expectation } from '../graph/expectations.ts';
import type { Operations } from '../graph/operations.ts';
import type { Channel } from './channel.ts';
import type { LeaseFromHub, LeaseToHub } from './handler-lease.ts';
import type { LastMutationId } from './mutation-ids.ts';
import type { Origin, Sequence } from './origin.ts';
import type { Claim } from './stamp.ts';

/** The first item of every bare message. `ToHub` and `FromHub` describe each type. */
export enum Message {
  Batch,
  Seen,
  Snapshot,
  Update,
  Confirmed,
  Problem,
  Transaction,
  Committed,
  Lease,
  NotSaved,
  Probe,
  Rejoin,
  Refused,
  Handover,
  Pass,
  Part,
  HandlerLease,
}

export type { Sequence };

/** The app's whole state at one sequence number. Every context has a copy, from which the next hub can start. */
export interface State {
  origin: Origin;
  sequence: Sequence;
  lastMutationIds: LastMutationId[];
  /** The operations that build the state from an empty graph, apart from what is `omitted`. */
  operations: Operations;
  /** The prefixes of the segments that were left out, because the receiver has named their checksums. */
  omitted: string[];
}

/** Watches the order without taking part in it, as the inspector and the test kit do. */
export interface OrderListener {
  /** The order starts again from this state, and later changes build on it. */
  restart(state: State): void;
  /** The next change. `lastMutationId` is its author's, and is undefined for the hub's own housekeeping. */
  ordered(operations: Operations, lastMutationId: LastMutationId | undefined): void;
  /** A problem with the connection or the disk, which the context's `onError` is told of too. */
  problem?(...problem: Problem): void;
}

/** A `BusinessError` in a form that a port can carry. */
export type Problem = [code: number, message: string];

export type ToHub =
  /**
   * The writes of one synchronous run. A context numbers its batches from 1 and never reuses a number, so that a hub
   * can recognise a batch that it has already applied. A batch that resubmits retained state may carry other contexts'
   * writes too, and `includes` then has their last mutation ids.
   */
  | [type: Message.Batch, number: number, operations: Operations, includes?: LastMutationId[]]
  /**
   * Writes that the hub applies only if what the transaction read is unchanged, as `expectations` describe it.
   * Transactions are numbered from 1, separately from batches. A context has only one under way at a time.
   */
  | [type: Message.Transaction, number: number, operations: Operations, expectations: Expectation[]]
  /** Gives back a transaction lease that the context has no use for, so that others need not wait for it to expire. */
  | [type: Message.Pass]
  /**
   * Answers a `Snapshot`, a `Probe` or an update that marks garbage. The context has applied the order up to
   * `sequence`, and has sent every batch that it wrote before then.
   */
  | [type: Message.Seen, sequence: Sequence]
  | [type: Message.HandlerLease, ...LeaseToHub];

/** The next change in the order. */
export type Ordered =
  /** A change that another context or the hub made, followed by its author's new last mutation id, if any. */
  | [type: Message.Update, sequence: Sequence, operations: Operations, ...lastMutationId: LastMutationId | []]
  /** The receiver's own batch, whose operations it still has. `isToSave` says whether the batch changes saved data. */
  | [type: Message.Confirmed, sequence: Sequence, number: number, isToSave: boolean];

/** The first message after `join`. `problems` are the ones that already exist, such as a damaged record. */
export type Snapshot = [type: Message.Snapshot, state: State, problems: Problem[]];

/** The hub's answer to a transaction. */
export type Decision =
  /**
   * The transaction is the next change in the order. If `isQueued`, the hub has already queued the receiver for another
   * transaction lease, and the receiver must wait for that lease before it sends its next transaction.
   */
  | [type: Message.Committed, sequence: Sequence, isToSave: boolean, isQueued: boolean]
  /**
   * Grants a transaction lease: for a short time, the hub holds back others' writes to what the receiver's transaction
   * read. The receiver should run the transaction now. If it had sent one, that attempt has failed.
   */
  | [type: Message.Lease, sequence: Sequence];

export type FromHub =
  | Snapshot
  | Ordered
  | Decision
  | [type: Message.HandlerLease, ...LeaseFromHub]
  /** An `Update` followed by a `Lease`, in one message so that a transaction lease changes hands faster. */
  | [type: Message.Handover, sequence: Sequence, operations: Operations, ...lastMutationId: LastMutationId]
  /** The leading operations of the next `Snapshot`, `Update` or `Handover`, which is too large. See parts.ts. */
  | [type: Message.Part, operations: Operations]
  /** A problem to report to the app's `onError`. The connection goes on. */
  | [type: Message.Problem, ...Problem]
  /** A write to disk has failed. `names` are the PersistenceV2 records in that write. */
  | [type: Message.NotSaved, names: string[], message: string]
  /** Asks for a `Seen`. The hub stops sending to a context that does not answer in time. */
  | [type: Message.Probe]
  /**
   * The last message on this port. The receiver has to join again, and start from a new snapshot. If `wasLockFree`, the
   * hub took the receiver for gone, so it also has to take its context lock again.
   */
  | [type: Message.Rejoin, wasLockFree: boolean]
  /** The last message on this port. Joining again would not help, so the receiver gives up. */
  | [type: Message.Refused, ...Problem];

/** The calls that a context may make on the hub. */
export interface HubCalls {
  /**
   * Asks for a `Snapshot`. `sequence` is that of the state which the context already has, if it has one, and
   * `checksums` are those of that state's segments. It rejects if the claim does not suit the data.
   */
  join(sequence: Sequence | undefined, checksums: number[], claim: Claim): void;
  /** Resolves once the hub has handled every message that the context sent before this call. */
  sync(): Promise<void>;
  /** Resolves once the context's writes so far are on disk, and rejects if they cannot be saved. */
  saved(): Promise<void>;
  /** As `saved`, for a context that is stopping. It never refills a deleted database, which may have been a logout. */
  flush(): Promise<void>;
  /** Leaves the app. There is no reply: the hub tries once more to save, sends `Rejoin` and closes the port. */
  leave(): Promise<void>;

  // The rest is for a context that has been refused. A result of false means that the call has to be made again.

  state(): Promise<State>;
  /** Erases all data, and gives it that generation. A second call with the same one does nothing. */
  erase(generation: string): Promise<boolean>;
  /**
   * Applies the operations and saves them together with the new version, unless the state has moved on from `sequence`.
   * In that case the hub stops other contexts from writing for `holdMs`, so that the next try can succeed.
   */
  upgrade(version: number, sequence: Sequence, operations: Operations, holdMs: number): Promise<boolean>;
}

export type HubCaller = Pick<Channel<HubCalls, FromHub, ToHub>, 'call'>;

/** The calls that the hub may make on a context. */
export interface ContextCalls {
  /**
   * The context's confirmed state. A new hub asks the context that named the highest sequence number in `join`, and
   * gives the checksums of the segments that it has read from the disk.
   */
  state(checksums: number[]): State;
}

/** The hub's end of a port. What arrives is typed as unknown until `isMessage` has checked it. */
export type ChannelToContext = Channel<ContextCalls, unknown[], FromHub>;
