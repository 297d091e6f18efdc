import { appStopped, BusinessError, ErrorCode, messageOf } from '../errors.ts';
import { Op, type Operations } from '../model/operations.ts';
import {
  type Cancel,
  type ClosablePort,
  type Deferred,
  deferred,
  ignore,
  type Platform,
  withDeadline,
} from '../platform.ts';
import type { Causality } from '../protocol/causal-channel.ts';
import { Channel } from '../protocol/channel.ts';
import {
  type FromHub,
  type HubCalls,
  lifeLock,
  Message,
  type Ordered,
  PROTOCOL_VERSION,
  type Sequence,
  type Snapshot,
  type ToHub,
  type Welcome,
} from '../protocol/messages.ts';
import type { Attempt } from './attempt.ts';
import { Inbox } from './inbox.ts';
import type { Replica } from './replica.ts';

const JOIN_DEADLINE_MS = 30_000;
const LEAVE_DEADLINE_MS = 5_000;

export interface ConnectionEvents {
  /** A failure that the hub told of, such as a full disk. */
  problem(error: BusinessError): void;
  lost(error: BusinessError): void;
}

interface Waiter {
  isDue(): boolean;
  resolve(): void;
}

/** A replica's line to the hub, from joining to leaving. */
export class Connection implements Causality {
  /** Resolves once the replica holds the app's state. */
  readonly joined: Promise<Welcome>;
  readonly #replica: Replica;
  readonly #port: ClosablePort;
  readonly #platform: Platform;
  readonly #events: ConnectionEvents;
  readonly #channel: Channel<HubCalls, FromHub, ToHub>;
  readonly #inbox: Inbox;
  readonly #closing = deferred<never>();
  readonly #cleanups: Cancel[] = [];
  #isDetached = false;
  #isClosed = false;
  #waiters: Waiter[] = [];
  /** The transaction that the hub has yet to answer. */
  #proposal: { attempt: Attempt; operations: Operations; isCommitted: Deferred<boolean> } | undefined;

  #arrived: Sequence = -1;
  #lastConfirmed = 0;

  constructor(replica: Replica, port: ClosablePort, platform: Platform, events: ConnectionEvents) {
    this.#replica = replica;
    this.#inbox = new Inbox(replica);
    this.#port = port;
    this.#platform = platform;
    this.#events = events;
    this.#channel = new Channel(port, { onMessage: (message) => this.#receive(message) });
    this.joined = withDeadline(
      platform.clock,
      JOIN_DEADLINE_MS,
      Promise.race([this.#join(), this.#closing.promise]),
      () =>
        hubError(
          `The hub did not answer in ${JOIN_DEADLINE_MS / 1000} s. ` +
            "Check that its script loads, and hubUrl if you pass one; then close the app's other tabs and reload.",
        ),
    );
    this.joined.catch((error) => this.close(error));
  }

  async #join(): Promise<Welcome> {
    const { locks } = this.#platform;
    const { id } = this.#replica;
    this.#untilClosed(await locks.hold(lifeLock(id)));
    const welcome = await this.#channel.call('join', [id, PROTOCOL_VERSION]);
    // The hub's run ends when its last context leaves, which may show before the hub's answer does.
    const onHubEnd = (): unknown => this.#isDetached || this.#lose('The hub has stopped');
    this.#untilClosed(locks.onceFree(lifeLock(welcome.epoch), onHubEnd));
    return welcome;
  }

  async synced(): Promise<void> {
    await this.#sendWrites();
    await this.#channel.call('sync', []);
    this.#drain();
  }

  async saved(): Promise<void> {
    await this.#sendWrites();
    await this.#channel.call('saved', []);
  }

  /** Resolves with true once the attempt is committed and shown, or with false when it is time to run it again. */
  async commit(attempt: Attempt): Promise<boolean> {
    if (this.#isDetached) return this.#closing.promise;
    const expectations = attempt.reads.expectations(this.#replica.graph);
    const { operations } = attempt;
    this.#proposal = { attempt, operations, isCommitted: deferred() };
    // The definitions of its new objects have to get there first.
    this.#replica.sendOpenBatch();
    this.#post([Message.Transaction, expectations, operations]);
    return this.#proposal.isCommitted.promise;
  }

  // These two never reject: once the hub is gone there is no order left to keep, and lifecycle calls must go on.
  async position(): Promise<Sequence> {
    await this.#sendWrites().catch(ignore);
    await this.#confirmed();
    return this.#arrived;
  }

  reach(position: Sequence): Promise<void> {
    return this.#until(() => this.#arrived >= position);
  }

  /** Connects the other end of `port` to the hub. */
  introduce(port: MessagePort): Promise<void> {
    return this.#channel.call('accept', [port], [port]);
  }

  /** Hands over the last writes and closes. */
  async leave(): Promise<void> {
    const reason = appStopped();
    const farewell = this.#sendWrites().then(() => {
      this.#replica.seal();
      // From here on the hub takes no batches, so writes must be kept for the next start.
      this.#detach();
      return this.#channel.call('leave', []);
    });
    await withDeadline(this.#platform.clock, LEAVE_DEADLINE_MS, farewell, () => reason).catch(ignore);
    this.close(reason);
  }

  /** Rejects what is waiting with `reason`. The replica keeps its values and works alone. */
  close(reason: Error): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#channel.close(reason);
    this.#closing.reject(reason);
    this.#proposal?.isCommitted.reject(reason);
    this.#detach();
    this.#port.close();
    for (const cleanup of this.#cleanups) cleanup();
  }

  #lose(why: string): void {
    if (this.#isClosed) return;
    const error = hubError(`${why}, so changes are no longer shared or saved. Reload the page.`);
    this.close(error);
    this.#events.lost(error);
  }

  #post(message: ToHub): void {
    try {
      this.#channel.post(message);
    } catch (error) {
      // Going on without one batch would leave this replica different from the rest, and nobody the wiser.
      Promise.resolve().then(() => this.#lose(`A change could not be sent to the hub (${messageOf(error)})`));
    }
  }

  #detach(): void {
    if (this.#isDetached) return;
    this.#isDetached = true;
    this.#drain();
    this.#replica.leave();
  }

  #untilClosed(cleanup: Cancel): void {
    if (this.#isClosed) cleanup();
    else this.#cleanups.push(cleanup);
  }

  /** Awaiting also lets the caller's synchronous run end, so that its batch goes whole. */
  async #sendWrites(): Promise<void> {
    const { lastTransaction } = this.#replica;
    await this.joined;
    if (lastTransaction) await lastTransaction;
    this.#replica.seal();
    // A default that loses may lead to further writes, which put what was written to it in its place.
    if (!this.#replica.hasUndecidedDefault) return;
    await this.#confirmed();
    this.#replica.seal();
  }

  #confirmed(): Promise<void> {
    const { sent } = this.#replica;
    return this.#until(() => this.#lastConfirmed >= sent);
  }

  #until(isDue: () => boolean): Promise<void> {
    return new Promise((resolve) => {
      this.#waiters.push({ isDue, resolve });
      if (this.#isDetached || isDue()) this.#drain();
    });
  }

  #receive(message: FromHub): void {
    if (message[0] === Message.Committed || message[0] === Message.Turn) {
      this.#decided(message[0] === Message.Committed, message[1]);
    } else if (this.#isDetached) {
      return;
    } else if (message[0] === Message.Problem) {
      this.#events.problem(new BusinessError(message[1], message[2]));
    } else if (message[0] === Message.NotSaved) {
      this.#replica.view.notSaved(message[1], message[2]);
    } else {
      this.#receiveState(message);
    }
  }

  /** The caller learns the truth even if this context has begun to leave. */
  #decided(isCommitted: boolean, sequence: Sequence): void {
    const proposal = this.#proposal;
    this.#proposal = undefined;
    if (proposal && !this.#isDetached) {
      this.#arrived = sequence;
      if (isCommitted) this.#inbox.add([Message.Update, sequence, proposal.operations]);
      this.#drain();
      if (isCommitted) proposal.attempt.committed();
    }
    proposal?.isCommitted.resolve(isCommitted);
  }

  #receiveState(message: Ordered | Snapshot): void {
    this.#arrived = message[1];
    if (message[0] === Message.Snapshot) {
      this.#replica.join(message[2], message[3], (outgoing) => this.#post(outgoing));
      this.#drain();
      return;
    }
    if (message[0] === Message.Confirmed) this.#lastConfirmed = message[2];
    if (this.#inbox.add(message) || this.#waiters.some(({ isDue }) => isDue())) this.#drain();
  }

  #drain(): void {
    const inbox = this.#inbox.take();
    if (inbox.length) this.#replica.receive(inbox);
    if (inbox.some(isDoomList)) this.#channel.post([Message.Seen, this.#arrived]);
    if (!this.#waiters.length) return;
    this.#waiters = this.#waiters.filter((waiter) => {
      if (!this.#isDetached && !waiter.isDue()) return true;
      waiter.resolve();
      return false;
    });
  }
}

function isDoomList(message: Ordered): boolean {
  return message[0] === Message.Update && message[2][0] === Op.Doom;
}

function hubError(message: string): BusinessError {
  return new BusinessError(ErrorCode.HubUnavailable, message);
}
