/**
 * What passes between a context and the hub, on one port. A port serves one epoch of one hub.
 *
 * Changes and transactions flow as bare messages, which are arrays. Everything else is a Comlink call. A port keeps
 * its order, so a call is handled after the batches sent before it, and its reply follows the updates sent before that.
 */

import type { Expectation } from '../graph/expectations.ts';
import type { Operations } from '../graph/operations.ts';
import type { Channel } from './channel.ts';
import type { LastMutationId } from './mutation-ids.ts';
import type { Origin, Sequence } from './origin.ts';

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
}

export type { Sequence };

/** All that a hub holds. Every context has a copy, and so can start the next hub. */
export interface State {
  origin: Origin;
  sequence: Sequence;
  lastMutationIds: LastMutationId[];
  operations: Operations;
}

/** Follows the order from outside, as the inspector and the test kit do. */
export interface OrderListener {
  /** What comes next builds on this state. */
  restart(state: State): void;
  /** The last mutation id is that of the author, unless the hub itself has made the change. */
  ordered(operations: Operations, lastMutationId: LastMutationId | undefined): void;
  /** Overhears what a context's `onError` is told of its connection, such as a full disk. */
  problem?(...problem: Problem): void;
}

export type Problem = [code: number, message: string];

export type ToHub =
  /**
   * A context numbers its batches, and apart from them its transactions, from 1. It never reuses a number. A batch that
   * offers data which the hub has missed says whose writes that data `includes`.
   */
  | [type: Message.Batch, number: number, operations: Operations, includes?: LastMutationId[]]
  /** Applied only if the expectations are met. A context has one under way at a time. */
  | [type: Message.Transaction, number: number, operations: Operations, expectations: Expectation[]]
  /** Gives up a lease for which the context has no transaction. */
  | [type: Message.Pass]
  /**
   * Answers a snapshot, a probe or a list of pending collection nodes. Every batch written before `sequence` was seen has been
   * sent.
   */
  | [type: Message.Seen, sequence: Sequence];

/**
 * The next batch in the order: another's, or the receiver's own, which it still has. `isToSave` if it changes a record.
 */
export type Ordered =
  | [type: Message.Update, sequence: Sequence, operations: Operations, ...lastMutationId: LastMutationId | []]
  | [type: Message.Confirmed, sequence: Sequence, number: number, isToSave: boolean];

/** The first message after joining. */
export type Snapshot = [type: Message.Snapshot, state: State, problems: Problem[]];

export type Decision =
  /** The receiver's transaction is next in the order. If it `isQueued` again, it must send no other before its lease. */
  | [type: Message.Committed, sequence: Sequence, isToSave: boolean, isQueued: boolean]
  /** The receiver's transaction, which has failed if it was sent, should run now, while what it read is guarded. */
  | [type: Message.Lease, sequence: Sequence];

export type FromHub =
  | Snapshot
  | Ordered
  | Decision
  /** An update and then a lease, for the price of one message. */
  | [type: Message.Handover, sequence: Sequence, operations: Operations, ...lastMutationId: LastMutationId]
  /** Goes in front of the operations of the next update. */
  | [type: Message.Part, operations: Operations]
  | [type: Message.Problem, ...Problem]
  /** Names the records of PersistenceV2 in a write that failed. */
  | [type: Message.NotSaved, names: string[], message: string]
  | [type: Message.Probe]
  /** Nothing more will come on this port: the receiver has to start from a new snapshot, or its lock was found free. */
  | [type: Message.Rejoin, wasLockFree: boolean]
  /** Nothing more will come, and joining again would not help. */
  | [type: Message.Refused, ...Problem];

export interface HubCalls {
  /** `sequence` is that of the state that the context has, if any. A snapshot follows. */
  join(sequence: Sequence | undefined): void;
  /** Its reply shows that everything before it has been applied. */
  sync(): Promise<void>;
  saved(): Promise<void>;
  /** As `saved`, for a context that is stopping: a database that has been deleted is not written again. */
  flush(): Promise<void>;
  /** Has no reply. After one more attempt to save, the hub says `Rejoin` as it does to any context that has gone. */
  leave(): Promise<void>;
}

export interface ContextCalls {
  /** For a new hub: the state at the sequence number that this context has named. */
  state(): State;
}

/** The hub's end of a port. What arrives is typed as unknown until `isMessage` has checked it. */
export type ChannelToContext = Channel<ContextCalls, unknown[], FromHub>;
