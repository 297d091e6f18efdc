/** The states of a `Connection`, and what it tells others. */

import type { BusinessError } from '../base/errors.ts';
import type { HubMode } from '../protocol/lobby.ts';
import type { Decision, FromHub, HubCaller } from '../protocol/messages.ts';
import type { Claim } from '../protocol/stamp.ts';
import type { Proposed } from './loss-watch.ts';

export type ConnectionState =
  /** No hub has sent a snapshot yet, so any failure is final. */
  | 'joining'
  | 'connected'
  /** The port has ended, and the next hub is being looked for. Calls wait. */
  | 'reconnecting'
  /** The search has taken too long. It goes on, but calls reject. */
  | 'disconnected'
  /** The replica has left the app, and the hub is being told. No other hub will be looked for. */
  | 'leaving'
  | 'closed';

export type ConnectionEvent = 'snapshot' | 'portEnded' | 'deadline' | 'leave' | 'close';

/** An event that a state does not list changes nothing in that state. */
export const TRANSITIONS: Record<ConnectionState, Partial<Record<ConnectionEvent, ConnectionState>>> = {
  joining: { snapshot: 'connected', close: 'closed' },
  connected: { portEnded: 'reconnecting', leave: 'leaving', close: 'closed' },
  reconnecting: { snapshot: 'connected', deadline: 'disconnected', leave: 'leaving', close: 'closed' },
  disconnected: { snapshot: 'connected', leave: 'leaving', close: 'closed' },
  leaving: { close: 'closed' },
  closed: {},
};

export interface ConnectionStatus {
  state: 'connected' | 'reconnecting' | 'disconnected';
  storage: 'disk' | 'memory';
  mode: HubMode;
}

export interface ConnectionListener {
  /** A failure with no caller, such as a full disk. */
  problem(error: BusinessError): void;
  statusChanged?(change: Partial<ConnectionStatus>): void;
  /** The hub has refused the first join. To try again, remove the cause, and resolve with what to claim then. */
  refused?(refusal: BusinessError, port: HubCaller): Promise<Claim>;
}

/** A feature that proposes writes to the hub apart from the batches, and gets its answers. Transactions are one. */
export interface Proposer {
  readonly underWay: Proposed | undefined;
  readonly expectsMessage: boolean;
  decided(decision: Decision): void;
  /** The replica has adopted a snapshot, whose last mutation id tells the fate of the proposal that was under way. */
  reconnected(): void;
  /** The port has ended. With a `reason`, no hub can be asked about the proposal that is under way. */
  interrupted(reason?: Error): void;
}

/**
 * The feature that runs handlers one at a time. Each method that gives a promise makes its caller wait for that. The
 * caller then runs within the same task, during which the lease cannot be given back.
 */
export interface SerialGate {
  /** For a handler. Handlers start in the order in which they have asked. */
  admit(): Promise<void> | undefined;
  /** For the rest of a handler, after an `await`. While the lease is held, it goes ahead of other handlers. */
  resume(): Promise<void> | undefined;
  /** For an attempt at a transaction, which a handler could otherwise overwrite. */
  admitAttempt(): Promise<void>;
  /** Called after the connection has handled the message. */
  received(message: FromHub): void;
}
