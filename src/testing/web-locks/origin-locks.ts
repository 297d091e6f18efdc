import { someOf } from '../../core/base/errors.ts';
import { SimulatedLocks } from '../browser/locks.ts';
import type { Thread } from '../browser/thread.ts';
import type { Timeline } from '../timeline.ts';
import { LockClient } from './lock-client.ts';
import { LockTable } from './lock-table.ts';

/** The app's own Web Locks in one run. All profiles share them, and arkstage's locks are not among them. */
export class OriginLocks {
  readonly #table = new LockTable();
  readonly #clients = new Map<Thread, LockClient>();
  /** Each client's thread holds one of these until it dies, which is how its death is noticed. */
  readonly #lives = new SimulatedLocks();
  readonly #tableThread: Thread;
  readonly #timeline: Timeline | undefined;

  /** `tableThread` must never pause or die. */
  constructor(tableThread: Thread, timeline: Timeline | undefined) {
    this.#tableThread = tableThread;
    this.#timeline = timeline;
  }

  clientOf(thread: Thread): LockClient {
    return this.#clients.get(thread) ?? this.#addClient(thread);
  }

  /** Who waits for whom, in words. */
  get waits(): string[] {
    return this.#table.waits.map(
      ([{ clientId, name }, holders]) =>
        `${clientId} waits for the lock ${JSON.stringify(name)} (held by ${someOf(holders)})`,
    );
  }

  #addClient(thread: Thread): LockClient {
    const client = new LockClient(thread, this.#table, this.#tableThread, this.#timeline);
    this.#clients.set(thread, client);
    thread.locksFrom(this.#lives).hold(thread.name);
    this.#lives.onceFree(thread.name, () => this.#table.drop(({ clientId }) => clientId === thread.name));
    return client;
  }
}
