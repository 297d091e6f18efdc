import { ignore } from '../../base/waiting.ts';
import { type FromHub, Message } from '../../protocol/messages.ts';
import type { Connection } from '../../sync/connection.ts';
import type { SerialGate } from '../../sync/connection-states.ts';
import type { Replica } from '../../sync/replica.ts';
import { type Introduction, LeaseClient } from './lease-client.ts';
import { NextTask } from './next-task.ts';

/** How often a context with waiting handlers checks on its hub. */
const CHECK_MS = 500;
/** Handlers wait this long for a new hub. Then they go on without the lease, so that the app still answers its user. */
const HUB_WAIT_MS = 5000;

interface Waiter {
  start(): void;
  isAttempt: boolean;
}

export interface GateOptions extends Introduction {
  /** False in a page and in an ability that is not serial. Only their transactions wait for the lease. */
  coversHandlers: boolean;
}

/**
 * Lets a context's handlers run only while it holds the handler lease.
 *
 * Each handler that has waited starts in a task of its own, and the lease is given back in yet another. So the
 * microtasks that a handler causes, one of which sends its writes, always run under the same lease as it does.
 */
export class HandlerGate implements SerialGate {
  readonly #replica: Replica;
  readonly #connection: Connection;
  readonly #coversHandlers: boolean;
  readonly #lease: LeaseClient;
  readonly #nextStep: NextTask;
  /** Oldest first. */
  readonly #waiters = new Set<Waiter>();
  /** All that is waiting to resume does so together, which keeps the order of the callbacks of one promise. */
  #resumption: Promise<void> | undefined;
  /** Set for the task in which a transaction is attempted. */
  #isAttempting = false;
  #hasRunSinceStep = false;
  #hasRunUnleased = false;
  #isChecking = false;
  #msWithoutHub = 0;

  constructor(replica: Replica, connection: Connection, options: GateOptions) {
    const { clock, ports } = connection.platform;
    this.#replica = replica;
    this.#connection = connection;
    this.#coversHandlers = options.coversHandlers;
    this.#lease = new LeaseClient(replica, clock, options, () => this.#lease.release(this.#waiters.size > 0));
    this.#nextStep = new NextTask(ports, () => this.#step());
    const { confirmed } = connection.inbox;
    if (confirmed && replica.port) this.#lease.greet(confirmed.origin, false);
    connection.closed.catch(() => {
      this.#nextStep.close();
      for (const { start } of this.#waiters) start();
      this.#waiters.clear();
    });
  }

  admit(): Promise<void> | undefined {
    if (!this.#coversHandlers) return undefined;
    return !this.#waiters.size && !this.#lease.isDue && this.#tryToStart() ? undefined : this.#wait(false);
  }

  resume(): Promise<void> | undefined {
    if (!this.#coversHandlers || (!this.#resumption && this.#tryToStart())) return undefined;
    this.#resumption ??= this.#wait(false).then(() => (this.#resumption = undefined));
    return this.#resumption;
  }

  /** Always waits, since a handler that has been admitted in this task may not have run yet. */
  async admitAttempt(): Promise<void> {
    do {
      await this.#connection.connected();
      await this.#wait(true);
    } while (this.#connection.state !== 'connected');
  }

  received(message: FromHub): void {
    switch (message[0]) {
      case Message.Snapshot:
        this.#lease.greet(message[1].origin, this.#hasRunUnleased);
        this.#hasRunUnleased = false;
        this.#msWithoutHub = 0;
        this.#nextStep.schedule();
        break;
      case Message.HandlerLease: {
        const [, ...leaseMessage] = message;
        this.#lease.received(leaseMessage);
        this.#connection.drain();
        if (!this.#nextStep.isScheduled) this.#step();
        break;
      }
      case Message.Committed:
      case Message.Lease:
        if (this.#waiters.size) this.#nextStep.schedule();
    }
  }

  get #isWithoutHub(): boolean {
    const { state } = this.#connection;
    return state !== 'connected' && (state !== 'reconnecting' || this.#msWithoutHub >= HUB_WAIT_MS);
  }

  /** A transaction's writes do not show until the hub has answered, so a handler would read the values before them. */
  get #awaitsTransaction(): boolean {
    return this.#isAttempting || this.#connection.proposer?.underWay !== undefined;
  }

  /** Returns whether a handler may start now, and if so counts it as started. */
  #tryToStart(): boolean {
    if (this.#isWithoutHub) {
      this.#hasRunUnleased = true;
      return true;
    }
    if (this.#awaitsTransaction || !this.#lease.tryToUse()) return false;
    this.#hasRunSinceStep = true;
    return true;
  }

  #wait(isAttempt: boolean): Promise<void> {
    return new Promise((start) => {
      this.#waiters.add({ start, isAttempt });
      if (this.#lease.isValid || this.#lease.isRecalled || this.#isWithoutHub) this.#nextStep.schedule();
      else this.#lease.request();
      if (!this.#isChecking) this.#checkLater();
    });
  }

  /** Starts the oldest handler, gives the lease back, or asks for it. No handler has run yet in the calling task. */
  #step(): void {
    const lease = this.#lease;
    const [first] = this.#waiters;
    const hasRun = this.#hasRunSinceStep;
    this.#isAttempting = this.#hasRunSinceStep = false;
    if (lease.isDue && !this.#isWithoutHub) {
      lease.release(first !== undefined);
    } else if (first && this.#tryToStart()) {
      this.#waiters.delete(first);
      this.#isAttempting = first.isAttempt;
      this.#nextStep.schedule();
      first.start();
    } else if (first && !lease.isValid) {
      lease.request();
    } else if (lease.isRecalled) {
      // The last handler may have caused another, which is still within the quantum.
      if (hasRun && !first) this.#nextStep.schedule();
      else lease.release(first !== undefined);
    }
  }

  /** A frozen hub never grants anything. A call that it does not answer makes the connection look for another. */
  #checkLater(): void {
    this.#isChecking = true;
    this.#connection.platform.clock.after(CHECK_MS, () => {
      this.#isChecking = false;
      if (!this.#waiters.size) return;
      const { port } = this.#replica;
      if (port) port.call('sync', []).catch(ignore);
      else this.#msWithoutHub += CHECK_MS;
      this.#nextStep.schedule();
      this.#checkLater();
    });
  }
}
