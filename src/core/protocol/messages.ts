/**
 * What passes between a context and the hub, on one port.
 *
 * Changes and transactions flow as bare messages, which are arrays. Everything else is a Comlink call. A port keeps
 * its order, so a call is handled after the batches sent before it, and its reply follows the updates sent before that.
 */

import type { Expectation } from '../model/expectations.ts';
import type { Operations } from '../model/operations.ts';
import type { ClosablePort } from '../platform.ts';

/** Changes whenever a context and a hub of different builds could misread each other. */
export const PROTOCOL_VERSION = 1;

export enum Message {
  Batch,
  Seen,
  Snapshot,
  Update,
  Confirmed,
  Problem,
  Transaction,
  Committed,
  Turn,
  NotSaved,
}

/** A position in the hub's one order of batches. */
export type Sequence = number;

export type ToHub =
  /** A context numbers its batches from 1. */
  | [type: Message.Batch, number: number, operations: Operations]
  /** Applied only if the expectations are met. A context has one under way at a time. */
  | [type: Message.Transaction, expectations: Expectation[], operations: Operations]
  /** The answer to a list of doomed nodes: every batch that was written without knowing of it has been sent. */
  | [type: Message.Seen, sequence: Sequence];

/** The next batch in the order: another's, or one of the receiver's own, which it still has. */
export type Ordered =
  | [type: Message.Update, sequence: Sequence, operations: Operations]
  | [type: Message.Confirmed, sequence: Sequence, number: number];

/** The first message after joining. */
export type Snapshot = [type: Message.Snapshot, sequence: Sequence, operations: Operations, epoch: string];

export type FromHub =
  | Snapshot
  | Ordered
  /** The receiver's transaction is next in the order. */
  | [type: Message.Committed, sequence: Sequence]
  /** The receiver's transaction failed. It should run again now, while what it read is guarded. */
  | [type: Message.Turn, sequence: Sequence]
  | [type: Message.Problem, code: number, message: string]
  /** Names the records of PersistenceV2 in a write that failed. */
  | [type: Message.NotSaved, names: string[], message: string];

export interface Welcome {
  /** Names this run of the hub, and the lock that it holds for as long as it lasts. */
  epoch: string;
  /** 'memory' if the disk could not be read, in which case nothing is written to it either. */
  storage: 'disk' | 'memory';
}

export interface HubCalls {
  /** The context must already hold its lock. */
  join(context: string, protocolVersion: number): Promise<Welcome>;
  /** Takes one end of a channel, for a worker that cannot reach a SharedWorker by itself. */
  accept(port: ClosablePort): void;
  /** Its reply shows that everything before it has been applied. */
  sync(): Promise<void>;
  saved(): Promise<void>;
  leave(): void;
}

/** The lock that a context or a hub holds while it lives. */
export function lifeLock(name: string): string {
  return `arkstage:alive:${name}`;
}
