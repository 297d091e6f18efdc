/** The test kit's simulator with no scheduler, for tests that need one exact order and deliver each message by hand. */

import { AppStorage, onError, saved, synced } from 'arkstage';
import { Message } from '../../src/core/protocol/messages.ts';
import { countingRandom, SimulatedApp } from '../../src/testing/browser/app.ts';
import { SimulatedContext } from '../../src/testing/browser/context.ts';
import { Wire } from '../../src/testing/browser/ports.ts';
import { endOfTask } from './contexts.ts';
import { SteeredDisk } from './steered-disk.ts';

export { SimulatedWorker } from '../../src/testing/browser/app.ts';

/** One for all apps, since one may get the disk of another. */
const random = countingRandom();

const BALLAST = 'x'.repeat(5_000_000);

class LoggedWire extends Wire {
  /** All that was ever sent. */
  readonly log: unknown[] = [];

  override send(message: unknown) {
    super.send(message);
    this.log.push(this.queue.at(-1));
  }
}

class SteeredContext extends SimulatedContext {
  /** What reached `onError`. */
  readonly errors = [];
  /** While this is set, `settle` leaves this context's messages, in both directions, where they are. */
  paused = false;
  readonly #app: SteeredApp;

  constructor(app: SteeredApp) {
    super(app, 'page');
    this.#app = app;
    this.run(() => onError((error) => this.errors.push(error)));
  }

  run<T>(work: () => T): T {
    return this.thread.enter(work);
  }

  /** Runs asynchronous work, delivering messages until it is done. */
  async complete<T>(work: () => Promise<T>): Promise<T> {
    const result = this.run(work);
    result.catch(() => {});
    await this.#app.settle();
    return result;
  }

  async join() {
    await this.complete(() => this.connect());
    return this;
  }

  override leave() {
    return this.complete(() => super.leave());
  }

  /** Dies without a word. */
  kill() {
    this.thread.kill();
  }

  receive() {
    if (this.thread.isDead) this.fromHub.queue.length = 0;
    return this.thread.isRunning && this.fromHub.deliver();
  }

  /** The batches that this context has sent. */
  batches() {
    return this.toHub.log.filter((message) => message[0] === Message.Batch);
  }

  override callWorker(caller, port, home) {
    const { workerError } = this.#app;
    return workerError ? this.thread.resume(Promise.reject(workerError)) : super.callWorker(caller, port, home);
  }
}

export class SteeredApp extends SimulatedApp {
  /** While this is set, no worker can be started. */
  workerError: Error | undefined;
  declare readonly contexts: SteeredContext[];

  constructor(disk = new SteeredDisk()) {
    super({ disk, random });
  }

  override newWire() {
    return new LoggedWire();
  }

  /** A context that has not joined yet, like a page before `startApp`. */
  context() {
    return new SteeredContext(this);
  }

  join() {
    return this.context().join();
  }

  /** Delivers messages and finishes disk writes until none is left. Earlier contexts reach the hub first. */
  async settle() {
    for (let busy = true; busy; ) {
      await endOfTask();
      busy = this.disk.answer();
      for (const context of this.contexts.filter(({ paused }) => !paused)) {
        for (; context.toHub.deliver(); busy = true) await endOfTask();
        for (; context.receive(); busy = true) await endOfTask();
      }
      for (const wire of [...this.broadcasts.keys()]) {
        for (; wire.receiver.isRunning && wire.deliver(); busy = true) await endOfTask();
      }
    }
  }

  /** Lets the hub's short timers fire: those that collect garbage and give up on a dead context. */
  async wait() {
    this.clock.advance(5000);
    await this.settle();
  }

  /** Lets time pass in small steps, with every message delivered in between. */
  async pass(ms: number, step = 50) {
    await this.settle();
    for (let passed = 0; passed < ms; passed += step) {
      this.clock.advance(step);
      await this.settle();
    }
  }

  /** Lets time pass until every context that can has been answered by a hub. */
  async recover() {
    const waiting = new Set(
      this.contexts.filter((each) => each.thread.isRunning && !each.paused && each.context.connection),
    );
    const ask = (each) =>
      each.run(synced).then(
        () => waiting.delete(each),
        () => this.clock.after(100, () => ask(each)),
      );
    for (const each of waiting) ask(each);
    for (let passed = 0; waiting.size || !passed; passed += 100) {
      if (passed === 30_000) throw new Error('The app has not recovered in 30 s.');
      await this.pass(100);
    }
  }

  /** The app after a crash of the whole browser. */
  restarted() {
    return new SteeredApp(this.disk.copy());
  }
}

export async function appWith(count: number, disk?: SteeredDisk) {
  const app = new SteeredApp(disk);
  const contexts: SteeredContext[] = [];
  while (contexts.length < count) contexts.push(await app.join());
  return [app, ...contexts] as const;
}

/** Writes enough for a context with no app to compact all that it has written so far. */
export function forceCompaction() {
  AppStorage.setOrCreate('ballast', BALLAST);
  AppStorage.delete('ballast');
  return endOfTask();
}

/** Saves, and lets the hub's timers run meanwhile, since a compaction waits on them. */
export async function save(app, context, write: () => unknown = () => {}) {
  let isOver = false;
  const saving = context.run(() => [write()] && saved()).finally(() => (isOver = true));
  saving.catch(() => {});
  for (await app.settle(); !isOver; ) await app.pass(1, 1);
  return saving;
}
