/** The real replica and hub in one process, with every message delivered by hand. */

import { AppStorage, onError } from 'arkstage';
import { Context } from '../../src/core/context.ts';
import { HubServer } from '../../src/core/hub/server.ts';
import { lifeLock, Message } from '../../src/core/protocol/messages.ts';
import { Connection } from '../../src/core/replica/connection.ts';
import { endOfTask, runAs } from './contexts.ts';
import { FakeClock, FakeDisk, FakeLocks, portOf, Wire } from './fakes.ts';

let draws = 0;
/** Never repeats, and leaves room between one number and the next for a context's array slots. */
const random = () => ++draws * 2 ** 26;

export class SimulatedContext {
  readonly context = new Context(random);
  /** What reached `onError`. */
  readonly errors = [];
  toHub = new Wire();
  fromHub = new Wire();
  /** While this is set, `settle` leaves this context's messages, in both directions, where they are. */
  paused = false;
  readonly #app: SimulatedApp;

  constructor(app: SimulatedApp) {
    this.#app = app;
    this.run(() => onError((error) => this.errors.push(error)));
  }

  run<T>(work: () => T): T {
    return runAs(this.context, work);
  }

  /** Runs asynchronous work, delivering messages until it is done. */
  async complete<T>(work: () => Promise<T>): Promise<T> {
    const result = this.run(work);
    result.catch(() => {});
    await this.#app.settle();
    return result;
  }

  async join() {
    const { context } = this;
    const report = (error) => context.reporter.report(error);
    this.toHub = new Wire();
    this.fromHub = new Wire();
    this.#app.server.accept(portOf(this.fromHub, this.toHub));
    const port = portOf(this.toHub, this.fromHub);
    context.connection = new Connection(context.replica, port, this.#app, { problem: report, lost: report });
    await this.complete(() => context.connection.joined);
    return this;
  }

  async leave() {
    await this.complete(() => this.context.connection.leave());
    this.context.connection = undefined;
  }

  /** Dies without a word. */
  kill() {
    this.fromHub.listeners.clear();
    this.#app.locks.free(lifeLock(this.context.replica.id));
  }

  receive() {
    return this.run(() => this.fromHub.deliver());
  }

  /** The batches that this context has sent. */
  batches() {
    return this.toHub.log.filter((message) => message[0] === Message.Batch);
  }
}

export class SimulatedApp {
  readonly clock = new FakeClock();
  readonly locks = new FakeLocks();
  readonly disk: FakeDisk;
  readonly server: HubServer;
  readonly #contexts: SimulatedContext[] = [];

  constructor(disk = new FakeDisk()) {
    this.disk = disk;
    this.server = new HubServer({ clock: this.clock, locks: this.locks, name: 'app', random, openDisk: () => disk });
  }

  /** A context that has not joined yet, like a page before `startApp`. */
  context() {
    const context = new SimulatedContext(this);
    this.#contexts.push(context);
    return context;
  }

  join() {
    return this.context().join();
  }

  /** Delivers messages and finishes disk writes until none is left. Earlier contexts reach the hub first. */
  async settle() {
    for (let busy = true; busy; ) {
      await endOfTask();
      busy = this.disk.finishWrite();
      for (const context of this.#contexts.filter(({ paused }) => !paused)) {
        for (; context.toHub.deliver(); busy = true) await endOfTask();
        for (; context.receive(); busy = true) await endOfTask();
      }
    }
  }

  /** Lets the hub's short timers fire: those that collect garbage and give up on a dead context. */
  async wait() {
    this.clock.advance(5000);
    await this.settle();
  }

  /** The app after a crash of the whole browser. */
  restarted() {
    return new SimulatedApp(this.disk.copy());
  }
}

export async function appWith(count: number, disk?: FakeDisk) {
  const app = new SimulatedApp(disk);
  const contexts: SimulatedContext[] = [];
  while (contexts.length < count) contexts.push(await app.join());
  return [app, ...contexts] as const;
}

/** Writes enough for a context with no app to compact all that it has written so far. */
export function forceCompaction() {
  AppStorage.setOrCreate('ballast', 'x'.repeat(5_000_000));
  AppStorage.delete('ballast');
  return endOfTask();
}
