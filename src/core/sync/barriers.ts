import { BusinessError, ErrorCode } from '../base/errors.ts';
import { ignore, within } from '../base/waiting.ts';
import type { LastMutationId } from '../protocol/mutation-ids.ts';
import type { Sequence } from '../protocol/origin.ts';
import type { Connection } from './connection.ts';
import { type HubPort, PortEnded } from './hub-port.ts';
import type { Replica } from './replica.ts';

const LEAVE_DEADLINE_MS = 5000;

interface Waiter {
  isDue(): boolean;
  resolve(): void;
}

/** The ways to wait for the hub: until it has this context's writes, has saved them, or has sent what others wrote. */
export class Barriers {
  readonly #replica: Replica;
  readonly #connection: Connection;
  #waiters: Waiter[] = [];
  /** Writes have been lost, and no call of `saved` has rejected for that yet. */
  #loss: BusinessError | undefined;
  #callsOfSaved = 0;

  constructor(replica: Replica, connection: Connection) {
    this.#replica = replica;
    this.#connection = connection;
  }

  get isWaiting(): boolean {
    return this.#waiters.length > 0;
  }

  get hasDue(): boolean {
    return this.#waiters.some(({ isDue }) => isDue());
  }

  get hasWritesUnderWay(): boolean {
    return this.#connection.hasUnansweredWrites || this.#callsOfSaved > 0;
  }

  async synced(): Promise<void> {
    await this.#ask('sync');
    this.#connection.drain();
    await this.#replica.listener.loading;
  }

  async saved(): Promise<void> {
    this.#callsOfSaved++;
    try {
      await this.#ask('saved');
    } finally {
      this.#callsOfSaved--;
    }
    // Every call that was waiting hears of a loss. One that fails for another reason leaves it for the next.
    const loss = this.#loss;
    if (!this.#callsOfSaved) this.#loss = undefined;
    if (loss) throw loss;
  }

  // The next two never reject. Without a hub there is no order to keep, and an ability's lifecycle calls must go on.

  /** Resolves with a sequence number that includes all that this context has written and read so far. */
  async sequence(): Promise<Sequence> {
    await this.#sendWrites().catch(ignore);
    await this.#confirmed();
    return this.#connection.inbox.sequence ?? 0;
  }

  /** Resolves when the replica includes the order up to `sequence`. */
  async reach(sequence: Sequence): Promise<void> {
    await this.#until(() => (this.#connection.inbox.sequence ?? 0) >= sequence);
    await this.#replica.listener.loading;
  }

  /** Calls `leave` once a hub has taken and saved the last writes. Reports it if none has within the deadline. */
  async handOver(leave: () => Promise<void> | undefined): Promise<void> {
    const connection = this.#connection;
    const { losses } = connection.inbox;
    // A damaged record makes the call reject too, but has been reported already.
    const onFailure = (error: BusinessError): unknown =>
      error.code === ErrorCode.StorageFailed && connection.report(error);
    const work = async (): Promise<void> => {
      await this.sequence();
      if (losses.hasUnsaved) await this.#ask('flush').catch(onFailure);
      await this.#sendWrites();
      await leave();
    };
    await within(connection.platform.clock, LEAVE_DEADLINE_MS, work()).catch(ignore);
    if (connection.wantsHub && (losses.hasUnsaved || this.#replica.hasPendingWrites))
      connection.report(stoppedTooSoon());
  }

  noteLoss(loss: BusinessError): void {
    this.#loss = loss;
  }

  /** Call when the replica has got all the messages that have arrived. */
  releaseDue(): void {
    if (!this.#waiters.length) return;
    this.#waiters = this.#waiters.filter((waiter) => {
      if (!this.#isAlone && !waiter.isDue()) return true;
      waiter.resolve();
      return false;
    });
  }

  /** If the hub dies before it answers, the call is made again, since the next hub has the writes that it was about. */
  async #ask(method: 'sync' | 'saved' | 'flush'): Promise<void> {
    const { inbox, context } = this.#connection;
    for (;;) {
      const port = await this.#sendWrites();
      const asked: LastMutationId = [context, this.#replica.outbox.sent, inbox.own[2]];
      try {
        await port.call(method, []);
        if (method !== 'sync') inbox.losses.noteSaved(asked);
        return;
      } catch (error) {
        if (!(error instanceof PortEnded)) throw error;
      }
    }
  }

  /** The first `await` also lets the caller's synchronous run end, so that its batch goes whole. */
  async #sendWrites(): Promise<HubPort> {
    await this.#replica.scopesEnded;
    const port = await this.#seal();
    // A default that loses may lead to further writes, which put what was written to it in its place.
    if (!this.#replica.hasUndecidedDefault) return port;
    await this.#confirmed();
    return this.#seal();
  }

  async #seal(): Promise<HubPort> {
    while (this.#connection.state !== 'connected') await this.#connection.connected();
    this.#replica.seal();
    return this.#replica.port as HubPort;
  }

  #confirmed(): Promise<void> {
    const { sent } = this.#replica.outbox;
    return this.#until(() => this.#connection.inbox.confirmedBatch >= sent);
  }

  #until(isDue: () => boolean): Promise<void> {
    return new Promise((resolve) => {
      this.#waiters.push({ isDue, resolve });
      if (this.#isAlone || isDue()) this.#connection.drain();
      else this.#replica.port?.expectAnswer();
    });
  }

  /** Whether no hub is going to answer in the near future. */
  get #isAlone(): boolean {
    return !this.#connection.wantsHub || this.#connection.state === 'disconnected';
  }
}

function stoppedTooSoon(): BusinessError {
  return new BusinessError(
    ErrorCode.WritesLost,
    "The app was stopped before any hub had taken and saved this page's last changes. " +
      'To be sure of them, await saved() before stop().',
  );
}
