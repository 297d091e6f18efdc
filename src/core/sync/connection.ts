import { appStopped, BusinessError, ErrorCode, hubUnavailable, messageOf } from '../base/errors.ts';
import type { Platform } from '../base/platform.ts';
import { deferred, ignore, within } from '../base/waiting.ts';
import type { Attempt } from '../features/transactions/attempt.ts';
import type { Connect, HubMode } from '../protocol/lobby.ts';
import {
  type FromHub,
  Message,
  type OrderListener,
  type Problem,
  type Sequence,
  type Snapshot,
  type ToHub,
} from '../protocol/messages.ts';
import { Follower } from './follower.ts';
import { type HubPort, PortEnded } from './hub-port.ts';
import { stoppedTooSoon } from './losses.ts';
import { Reconnector } from './reconnector.ts';
import type { Replica } from './replica.ts';

const LEAVE_DEADLINE_MS = 5000;

export interface ConnectionStatus {
  state: 'connected' | 'reconnecting' | 'disconnected';
  storage: 'disk' | 'memory';
  mode: HubMode;
}

export interface ConnectionEvents {
  /** A failure with no caller, such as a full disk. */
  problem(error: BusinessError): void;
  statusChanged?(change: Partial<ConnectionStatus>): void;
}

interface Waiter {
  isDue(): boolean;
  resolve(): void;
}

/** A replica's part in an app, from joining to leaving, through any number of hubs. */
export class Connection {
  /** Resolves once the replica holds the app's state. */
  readonly joined: Promise<void>;
  readonly #replica: Replica;
  readonly #platform: Platform;
  readonly #events: ConnectionEvents;
  readonly #follower: Follower;
  readonly #reconnector: Reconnector;
  readonly #closing = deferred<never>();
  #waiters: Waiter[] = [];
  /** What the last snapshot came with, so that the next does not repeat it. */
  #lastProblems: Problem[] = [];
  /** Writes have been lost, and no call of `saved` has been told yet. */
  #loss: BusinessError | undefined;
  #saving = 0;
  #isOverdue = false;
  #isClosed = false;

  constructor(replica: Replica, connect: Connect, platform: Platform, events: ConnectionEvents) {
    const follower = new Follower(
      replica,
      (message) => this.#post(message),
      (loss) => this.#report(loss),
    );
    this.#replica = replica;
    this.#platform = platform;
    this.#events = events;
    this.#follower = follower;
    this.#reconnector = new Reconnector({
      context: replica.id,
      platform,
      connect,
      sequence: () => follower.arrived,
      state: () => follower.state(),
      isWaiting: () => follower.isWaiting || this.#waiters.length > 0,
      receive: (message) => this.#receive(message),
      disconnected: () => this.#disconnected(),
      overdue: (error) => this.#overdue(error),
      failed: (error) => this.#fail(error),
    });
    this.joined = this.#reconnector.connected();
  }

  get isConnected(): boolean {
    return this.#reconnector.hubPort !== undefined;
  }

  get hasWritesUnderWay(): boolean {
    return this.#follower.isWaiting || this.#saving > 0;
  }

  /** Rejects if no hub can be had. */
  connected(): Promise<void> {
    return this.#reconnector.connected();
  }

  async synced(): Promise<void> {
    await this.#ask('sync');
    this.#drain();
    await this.#replica.view.loading;
  }

  async saved(): Promise<void> {
    this.#saving++;
    try {
      await this.#ask('saved');
      if (this.#loss) throw this.#loss;
    } finally {
      if (--this.#saving === 0) this.#loss = undefined;
    }
  }

  /** Undefined unless the hub wants the next transaction to wait. */
  awaitLease(): Promise<void> | undefined {
    const lease = this.#follower.claimLease();
    if (lease) this.#reconnector.hubPort?.expectAnswer();
    return lease;
  }

  /** Resolves with true once the attempt is committed and shown, or with false when it is time to run it again. */
  async commit(attempt: Attempt): Promise<boolean> {
    return this.#follower.isDetached ? this.#closing.promise : this.#follower.propose(attempt);
  }

  // These two never reject: without a hub there is no order to keep, and lifecycle calls must go on.
  async sequence(): Promise<Sequence> {
    await this.#sendWrites().catch(ignore);
    await this.#confirmed();
    return this.#follower.arrived ?? 0;
  }

  async reach(sequence: Sequence): Promise<void> {
    await this.#until(() => (this.#follower.arrived ?? 0) >= sequence);
    await this.#replica.view.loading;
  }

  /** Tells `listener`, in place of any other, of the state and of every change from now on. */
  follow(listener: OrderListener | undefined): void {
    listener?.restart(this.#follower.state());
    this.#follower.listener = listener;
  }

  /** For a page that goes into the back/alias cache. The app takes it for gone until `wake`. */
  sleep(): void {
    this.#follower.wasAway = true;
    this.#reconnector.sleep();
  }

  wake(): void {
    this.#reconnector.wake();
  }

  /** Hands over the last writes and closes. If no hub has taken them within the deadline, that is reported. */
  async leave(): Promise<void> {
    await within(this.#platform.clock, LEAVE_DEADLINE_MS, this.#sayFarewell()).catch(ignore);
    const { isDetached, hasUnsaved } = this.#follower;
    if (!isDetached && (hasUnsaved || this.#replica.hasUnconfirmedWrites)) this.#report(stoppedTooSoon());
    this.close(appStopped());
  }

  /** Rejects what is waiting with `reason`. The replica keeps its values and works alone. */
  close(reason: Error): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#reconnector.close(reason);
    this.#closing.reject(reason);
    this.#follower.abandonProposal(reason);
    this.#detach();
  }

  async #sayFarewell(): Promise<void> {
    await this.sequence();
    // A damaged record has been reported already.
    const onFailure = (error: BusinessError): unknown => error.code === ErrorCode.StorageFailed && this.#report(error);
    if (this.#follower.hasUnsaved) await this.#ask('flush').catch(onFailure);
    await this.#sendWrites();
    // From here on the hub takes no batches, so writes must be kept for the next start.
    this.#detach();
    this.#reconnector.retire();
    await this.#reconnector.hubPort?.call('leave', []);
  }

  /** A call that a hub took with it is made again, since the next has the writes that it was about. */
  async #ask(method: 'sync' | 'saved' | 'flush'): Promise<void> {
    for (;;) {
      const hubPort = await this.#sendWrites();
      const onAnswer = method === 'sync' ? ignore : this.#follower.expectSaved();
      try {
        return await hubPort.call(method, []).then(onAnswer);
      } catch (error) {
        if (!(error instanceof PortEnded)) throw error;
        if (this.#follower.isDetached) return this.#closing.promise;
      }
    }
  }

  /** Awaiting also lets the caller's synchronous run end, so that its batch goes whole. */
  async #sendWrites(): Promise<HubPort> {
    await this.#replica.lastTransaction;
    const hubPort = await this.#seal();
    // A default that loses may lead to further writes, which put what was written to it in its place.
    if (!this.#replica.hasUndecidedDefault) return hubPort;
    await this.#confirmed();
    return this.#seal();
  }

  async #seal(): Promise<HubPort> {
    while (!this.#reconnector.hubPort) await this.connected();
    this.#replica.seal();
    return this.#reconnector.hubPort;
  }

  #confirmed(): Promise<void> {
    const { sent } = this.#replica.outbox;
    return this.#until(() => this.#follower.confirmed >= sent);
  }

  #until(isDue: () => boolean): Promise<void> {
    return new Promise((resolve) => {
      this.#waiters.push({ isDue, resolve });
      if (this.#isAlone || isDue()) this.#drain();
      else this.#reconnector.hubPort?.expectAnswer();
    });
  }

  get #isAlone(): boolean {
    return this.#follower.isDetached || this.#isOverdue;
  }

  #post(message: ToHub): void {
    try {
      this.#reconnector.hubPort?.post(message);
    } catch (error) {
      // Going on without one batch would leave this replica different from the rest, and nobody the wiser.
      const why = `A change could not be sent to the hub (${messageOf(error)})`;
      this.#reconnector.retire();
      this.#reconnector.hubPort?.end();
      Promise.resolve().then(() =>
        this.#fail(hubUnavailable(`${why}, so changes are no longer shared or saved. Reload the page.`)),
      );
    }
  }

  #receive(message: FromHub): void {
    const follower = this.#follower;
    if (message[0] === Message.Handover) {
      const [, sequence, ...rest] = message;
      if (!follower.isDetached) follower.add([Message.Update, sequence, ...rest]);
      this.#receive([Message.Lease, sequence]);
    } else if (message[0] === Message.Committed || message[0] === Message.Lease) {
      follower.decided(message);
      this.#drain();
    } else if (follower.isDetached) {
      return;
    } else if (message[0] === Message.Update || message[0] === Message.Confirmed) {
      if (follower.add(message) || this.#waiters.some(({ isDue }) => isDue())) this.#drain();
    } else if (message[0] === Message.Snapshot) {
      this.#adopt(message);
    } else if (message[0] === Message.Probe) {
      follower.probed();
      this.#drain();
    } else if (message[0] === Message.Problem) {
      this.#report(new BusinessError(message[1], message[2]));
    } else if (message[0] === Message.NotSaved) {
      this.#replica.view.notSaved(message[1], message[2]);
    }
  }

  #adopt(snapshot: Snapshot): void {
    const [, state, problems] = snapshot;
    this.#isOverdue = false;
    this.#follower.adopt(snapshot);
    this.#drain();
    const storage = state.origin.diskUnreadAfter === undefined ? 'disk' : 'memory';
    this.#events.statusChanged?.({ state: 'connected', storage, mode: this.#reconnector.hubPort?.mode });
    const known = new Set(this.#lastProblems.map(([, message]) => message));
    for (const problem of problems) if (!known.has(problem[1])) this.#report(new BusinessError(...problem));
    this.#lastProblems = problems;
  }

  #report(error: BusinessError): void {
    if (error.code === ErrorCode.WritesLost) this.#loss = error;
    this.#follower.listener?.problem?.(error.code, error.message);
    this.#events.problem(error);
  }

  #disconnected(): void {
    this.#follower.leaveQueue();
    this.#drain();
    this.#replica.outbox.send = undefined;
    this.#events.statusChanged?.({ state: 'reconnecting' });
  }

  #overdue(error: BusinessError): void {
    this.#isOverdue = true;
    const outcome = 'This transaction was under way, and may or may not have been committed.';
    this.#follower.abandonProposal(hubUnavailable(`${error.message} ${outcome}`));
    this.#drain();
    this.#events.statusChanged?.({ state: 'disconnected' });
    this.#events.problem(error);
  }

  #fail(error: Error): void {
    const isNews = !this.#follower.isDetached && this.#follower.arrived !== undefined;
    this.close(error);
    if (!isNews) return;
    this.#events.statusChanged?.({ state: 'disconnected' });
    this.#events.problem(error as BusinessError);
  }

  #detach(): void {
    if (this.#follower.isDetached) return;
    this.#follower.isDetached = true;
    this.#follower.leaveQueue();
    this.#drain();
    this.#replica.leave(this.#follower.lastMutationIds);
  }

  #drain(): void {
    this.#follower.drain();
    if (!this.#waiters.length) return;
    this.#waiters = this.#waiters.filter((waiter) => {
      if (!this.#isAlone && !waiter.isDue()) return true;
      waiter.resolve();
      return false;
    });
  }
}
