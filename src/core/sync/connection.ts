import { appStopped, BusinessError, ErrorCode, hubUnavailable, messageOf } from '../base/errors.ts';
import { contextLock } from '../base/lock-names.ts';
import type { Cancel, Platform } from '../base/platform.ts';
import { afterWithGrace, type Deferred, deferred, pause } from '../base/waiting.ts';
import type { Connect, Route } from '../protocol/lobby.ts';
import { type FromHub, Message, type Problem, type Snapshot } from '../protocol/messages.ts';
import type { Claim } from '../protocol/stamp.ts';
import { Barriers } from './barriers.ts';
import {
  type ConnectionEvent,
  type ConnectionListener,
  type ConnectionState,
  type Proposer,
  type SerialGate,
  TRANSITIONS,
} from './connection-states.ts';
import { HubPort, PortEnded } from './hub-port.ts';
import { Inbox } from './inbox.ts';
import { LossWatch } from './loss-watch.ts';
import type { Replica } from './replica.ts';

const DEADLINE_MS = 30_000;
const GRACE_MS = 5000;
const FIRST_PAUSE_MS = 25;
const LAST_PAUSE_MS = 5000;

/**
 * A replica's part in an app, from joining to leaving, through any number of hubs. It is a state machine: `TRANSITIONS`
 * lists the states, `#handle` is the only place that changes the state, and no other file changes it.
 */
export class Connection {
  /** The id under which the replica has joined. */
  readonly context: string;
  readonly platform: Platform;
  readonly connect: Connect;
  readonly inbox: Inbox;
  readonly barriers: Barriers;
  /** Resolves once the replica holds the app's state. */
  readonly joined: Promise<void>;
  proposer: Proposer | undefined;
  /** Set if any of the app's abilities is serial. */
  gate: SerialGate | undefined;
  readonly #replica: Replica;
  readonly #listener: ConnectionListener;
  /** What it says of itself until it has a snapshot. */
  #firstClaim: Claim;
  readonly #closed = deferred<never>();
  #state: ConnectionState = 'joining';
  /** The port that is joining, or has joined. */
  #port: HubPort | undefined;
  #connected = deferred();
  #releaseLock: Cancel | undefined;
  #cancelDeadline: Cancel | undefined;
  #lastFailure: unknown;
  #pauseMs = 0;
  /** Set while the page is in the back/forward cache, which can happen in any state. */
  #asleep: Deferred<void> | undefined;
  /** Whether the page has been in that cache since the last snapshot. */
  #hasSlept = false;
  /** The problems that the last snapshot came with, so that the next one does not repeat them. */
  #knownProblems: Problem[] = [];

  constructor(replica: Replica, { connect, platform }: Route, claim: Claim, listener: ConnectionListener) {
    this.context = replica.id;
    this.platform = platform;
    this.connect = connect;
    this.inbox = new Inbox(replica, new LossWatch(replica, this));
    this.barriers = new Barriers(replica, this);
    this.joined = this.#connected.promise;
    this.#replica = replica;
    this.#listener = listener;
    this.#firstClaim = claim;
    this.#startDeadline();
    this.#keepConnected();
  }

  get state(): ConnectionState {
    return this.#state;
  }

  /** Which data the replica has. The hub refuses it once that has been erased or migrated. */
  get claim(): Claim {
    return this.inbox.confirmed?.origin.stamp ?? this.#firstClaim;
  }

  /** Rejects, with the reason, once the state is `closed`. */
  get closed(): Promise<never> {
    return this.#closed.promise;
  }

  /** False once the replica has left the app. */
  get wantsHub(): boolean {
    return this.#state !== 'leaving' && this.#state !== 'closed';
  }

  /** Whether the hub has yet to answer a write. */
  get hasUnansweredWrites(): boolean {
    return this.inbox.confirmedBatch < this.#replica.outbox.sent || (this.proposer?.expectsMessage ?? false);
  }

  get expectsMessage(): boolean {
    return this.hasUnansweredWrites || this.barriers.isWaiting;
  }

  /** Resolves once the state is `connected`. Rejects if it is, or becomes, `disconnected` or `closed`. */
  async connected(): Promise<void> {
    while (this.#state !== 'connected') await (this.wantsHub ? this.#connected : this.#closed).promise;
  }

  /** Gives up every lock, for the back/forward cache. The app takes the context for gone until `wake`. */
  sleep(): void {
    this.#asleep ??= deferred();
    this.#hasSlept = true;
    this.#port?.stopWatching();
    this.#dropLock();
  }

  wake(): void {
    if (!this.#asleep) return;
    this.#port?.endOnceQuiet();
    this.#asleep.resolve();
    this.#asleep = undefined;
  }

  /** Hands over the last writes, and closes. */
  async leave(): Promise<void> {
    await this.barriers.handOver(() => {
      // From here on the hub takes no batches, so the replica has to keep later writes for the next start.
      this.#handle('leave');
      return this.#port?.call('leave', []);
    });
    this.close(appStopped());
  }

  /** Rejects whatever is waiting with `reason`. The replica keeps its values and works alone. */
  close(reason: Error): void {
    this.#handle('close', reason);
  }

  /** Closes, because trying again cannot help. Only a context that had joined has no caller to tell. */
  fail(error: Error): void {
    const isNews = this.wantsHub && this.#state !== 'joining';
    this.close(error);
    if (!isNews) return;
    this.#listener.statusChanged?.({ state: 'disconnected' });
    this.#listener.problem(error as BusinessError);
  }

  report(error: BusinessError): void {
    if (error.code === ErrorCode.WritesLost) this.barriers.noteLoss(error);
    this.inbox.listener?.problem?.(error.code, error.message);
    this.#listener.problem(error);
  }

  /** Gives the replica all the messages that have arrived, and ends the waits for them. */
  drain(): void {
    this.inbox.drain();
    this.barriers.releaseDue();
  }

  portEnded(): void {
    this.#handle('portEnded');
  }

  receive(port: HubPort, message: FromHub): void {
    // A context that is leaving no longer follows the order, but a proposal of its own may still be answered.
    const isFollowing = this.wantsHub;
    switch (message[0]) {
      case Message.Snapshot:
        if (this.#handle('snapshot')) this.#adopt(port, message);
        break;
      case Message.Update:
      case Message.Confirmed:
        if (isFollowing && (this.inbox.add(message) || this.barriers.hasDue)) this.drain();
        break;
      case Message.Handover: {
        const [, sequence, ...update] = message;
        if (isFollowing) this.inbox.add([Message.Update, sequence, ...update]);
        this.receive(port, [Message.Lease, sequence]);
        break;
      }
      case Message.Committed:
      case Message.Lease:
        this.proposer?.decided(message);
        this.drain();
        break;
      case Message.Probe:
        this.inbox.probed();
        this.drain();
        break;
      case Message.Problem:
        if (isFollowing) this.report(new BusinessError(message[1], message[2]));
        break;
      case Message.NotSaved:
        if (isFollowing) this.#replica.listener.notSaved(message[1], message[2]);
        break;
      case Message.Rejoin:
        if (message[1]) this.#dropLock();
        port.end();
        break;
      case Message.Refused:
        this.fail(new BusinessError(message[1], message[2]));
        break;
    }
    this.gate?.received(message);
  }

  /** Moves to the next state, and does what entering that state takes. Returns false if the event changes nothing. */
  #handle(event: ConnectionEvent, reason?: Error): boolean {
    const next = TRANSITIONS[this.#state][event];
    if (!next) return false;
    const hadLeft = !this.wantsHub;
    this.#state = next;
    this.#cancelDeadline?.();
    switch (next) {
      case 'connected':
        this.#pauseMs = 0;
        this.#lastFailure = undefined;
        this.#connected.resolve();
        break;
      case 'reconnecting':
        this.#replica.port = undefined;
        this.#connected = deferred();
        this.#startDeadline();
        this.proposer?.interrupted();
        this.drain();
        this.#listener.statusChanged?.({ state: next });
        break;
      case 'disconnected':
        this.#rejectWaits(reason as Error);
        this.drain();
        this.#listener.statusChanged?.({ state: next });
        this.#listener.problem(reason as BusinessError);
        break;
      case 'leaving':
        this.proposer?.interrupted();
        this.#leaveApp();
        break;
      case 'closed':
        this.#port?.end();
        this.#dropLock();
        this.#closed.reject(reason);
        this.#rejectWaits(reason as Error);
        if (!hadLeft) this.#leaveApp();
    }
    return true;
  }

  /** Opens one port after another, with growing pauses while that keeps failing. */
  async #keepConnected(): Promise<void> {
    while (this.wantsHub) {
      try {
        await this.#useOnePort();
      } catch (error) {
        const isFinal = this.#state === 'joining' || (error as BusinessError).code === ErrorCode.IncompatibleBuild;
        if (isFinal) return this.fail(error as Error);
        this.#lastFailure = error;
      }
      if (this.#pauseMs && this.wantsHub) await pause(this.platform.clock, this.#pauseMs);
      this.#pauseMs = Math.min(2 * this.#pauseMs || FIRST_PAUSE_MS, LAST_PAUSE_MS);
    }
  }

  async #useOnePort(): Promise<void> {
    await this.#asleep?.promise;
    // The hub takes a context whose lock is free for dead, so the lock comes before the port.
    this.#releaseLock ??= await this.platform.locks.hold(contextLock(this.context));
    if (!this.wantsHub) return this.#dropLock();
    const port = await HubPort.open(this);
    if (!this.wantsHub) return port.end();
    this.#port = port;
    this.#join(port).catch((error) => error instanceof PortEnded || this.fail(error));
    await port.ended;
  }

  async #join(port: HubPort): Promise<void> {
    try {
      await port.call('join', [this.inbox.sequence, this.#replica.checksumsOfBase(), this.claim]);
    } catch (error) {
      if (error instanceof PortEnded || this.#state !== 'joining' || !this.#listener.refused) throw error;
      // A migration may take longer than the deadline, which is only for a hub that does not answer.
      this.#cancelDeadline?.();
      try {
        this.#firstClaim = await this.#listener.refused(error as BusinessError, port);
      } finally {
        this.#cancelDeadline?.();
        if (this.#state === 'joining') this.#startDeadline();
      }
      port.end();
    }
  }

  #adopt(port: HubPort, [, state, problems]: Snapshot): void {
    // A page that was cached left of its own accord, so it is no loss if the unpersisted keys have ended meanwhile.
    const isLossExcused = this.#hasSlept || problems.some(([code]) => code === ErrorCode.WritesLost);
    this.#hasSlept = false;
    this.inbox.restart(port, state, isLossExcused);
    this.proposer?.reconnected();
    this.drain();
    const storage = state.origin.diskUnreadAfter === undefined ? 'disk' : 'memory';
    this.#listener.statusChanged?.({ state: 'connected', storage, mode: port.mode });
    const known = new Set(this.#knownProblems.map(([, message]) => message));
    for (const problem of problems) if (!known.has(problem[1])) this.report(new BusinessError(...problem));
    this.#knownProblems = problems;
  }

  #leaveApp(): void {
    this.drain();
    this.#replica.leave(this.inbox.confirmed);
  }

  #startDeadline(): void {
    this.#cancelDeadline = afterWithGrace(this.platform.clock, DEADLINE_MS - GRACE_MS, GRACE_MS, () => {
      const error = noAnswer(this.#lastFailure);
      if (!this.#handle('deadline', error)) this.fail(error);
    });
  }

  #rejectWaits(reason: Error): void {
    this.#connected.reject(reason);
    this.#connected = deferred();
    this.#connected.reject(reason);
    this.proposer?.interrupted(reason);
  }

  #dropLock(): void {
    this.#releaseLock?.();
    this.#releaseLock = undefined;
  }
}

function noAnswer(lastFailure: unknown): BusinessError {
  const why = lastFailure ? messageOf(lastFailure) : 'Check that its script loads, and hubUrl if you pass one.';
  return hubUnavailable(
    `The hub has not answered in ${DEADLINE_MS / 1000} s, so nothing is shared or saved for now. ${why} ` +
      "If this lasts, close the app's other tabs and reload.",
  );
}
