/** The real replica and hub in one process, with every message delivered by hand. */

import { AppStorage, onError, synced } from 'arkstage';
import { Connection } from '../../src/core/connection/connection.ts';
import { Context } from '../../src/core/context.ts';
import { HubServer } from '../../src/core/hub/server.ts';
import { Message } from '../../src/core/protocol/messages.ts';
import { endOfTask, runAs } from './contexts.ts';
import { FakeClock, FakeDisk, FakeLocks, portOf, Wire } from './fakes.ts';
import { Thread } from './thread.ts';

let draws = 0;
/** Never repeats, and leaves room between one number and the next for a context's array slots. */
const random = () => ++draws * 2 ** 26;

/** A worker that runs the hub's code. */
export class SimulatedWorker {
  readonly thread: Thread;
  readonly server: HubServer;

  constructor(app: SimulatedApp, mode = 'shared-worker') {
    const thread = new Thread(app.clock, app.locks);
    const { disk } = app;
    const openDisk = () => ({
      readAll: () => thread.resume(disk.readAll()),
      write: (write) => (thread.isDead ? new Promise(() => {}) : thread.resume(disk.write(write))),
      onDropped: (listener) => disk.onDropped(listener),
      close: () => {},
    });
    const ports = { broadcast: (name) => app.broadcast(name, thread) };
    this.thread = thread;
    this.server = new HubServer({ clock: thread.clock, locks: thread.locks, ports, mode, random, openDisk });
  }
}

export class SimulatedContext {
  readonly context = new Context(random);
  readonly thread: Thread;
  /** What reached `onError`. */
  readonly errors = [];
  /** As `app.status` would give it. */
  readonly status = {};
  /** The port that is in use, unless the hub is reached by broadcast. */
  toHub = new Wire();
  fromHub = new Wire();
  /** While this is set, `settle` leaves this context's messages, in both directions, where they are. */
  paused = false;
  /** Through which it looks for the hub. Unless set, the app's `worker`. */
  worker: SimulatedWorker | undefined;
  readonly #app: SimulatedApp;

  constructor(app: SimulatedApp) {
    this.#app = app;
    this.thread = new Thread(app.clock, app.locks, (callback) => this.run(callback));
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

  /** Starts to join. */
  connect() {
    const { context, thread } = this;
    const ports = { pair: () => this.#newPorts(), broadcast: (name) => this.#app.broadcast(name, thread) };
    const events = {
      problem: (error) => context.reporter.report(error),
      statusChanged: (change) => Object.assign(this.status, change),
    };
    const platform = { clock: thread.clock, locks: thread.locks, ports };
    context.connection = this.run(() => new Connection(context.replica, this.#callWorker, platform, events));
    return context.connection.joined;
  }

  async join() {
    await this.complete(() => this.connect());
    return this;
  }

  async leave() {
    await this.complete(() => this.context.connection.leave());
    this.context.connection = undefined;
  }

  /** Dies without a word. */
  kill() {
    this.thread.kill();
  }

  receive() {
    if (this.thread.isDead) this.fromHub.queue.length = 0;
    return this.thread.isRunning && this.run(() => this.fromHub.deliver());
  }

  /** The batches that this context has sent. */
  batches() {
    return this.toHub.log.filter((message) => message[0] === Message.Batch);
  }

  #newPorts() {
    const [toHub, fromHub] = [new Wire(), new Wire()];
    const start = () => Object.assign(this, { toHub, fromHub });
    return [{ ...portOf(toHub, fromHub), start }, portOf(fromHub, toHub)];
  }

  /** As a page does, it gives a worker a while to answer. */
  readonly #callWorker = (caller, port) => {
    const { thread, server } = this.worker ?? this.#app.worker;
    const addEventListener = (type, listener) =>
      port.addEventListener(type, (event) => thread.run(() => listener(event)));
    const answer = new Promise((resolve, reject) => {
      thread.run(() => server.connect(caller, { ...port, addEventListener }).then(resolve, reject));
      this.thread.clock.after(10_000, () => resolve(undefined));
    });
    return this.thread.resume(this.#app.workerError ? Promise.reject(this.#app.workerError) : answer);
  };
}

export class SimulatedApp {
  readonly clock = new FakeClock();
  readonly locks = new FakeLocks();
  readonly disk: FakeDisk;
  /** The SharedWorker. */
  worker: SimulatedWorker;
  /** While this is set, no worker can be started. */
  workerError: Error | undefined;
  readonly contexts: SimulatedContext[] = [];
  readonly #listeners = new Set<{ name: string; thread: Thread; incoming: Wire }>();

  constructor(disk = new FakeDisk()) {
    this.disk = disk;
    this.worker = new SimulatedWorker(this);
  }

  /** A context that has not joined yet, like a page before `startApp`. */
  context() {
    const context = new SimulatedContext(this);
    this.contexts.push(context);
    return context;
  }

  join() {
    return this.context().join();
  }

  /** A BroadcastChannel. Only `settle` delivers its messages. */
  broadcast(name: string, thread: Thread) {
    const own = { name, thread, incoming: new Wire() };
    this.#listeners.add(own);
    const send = (message) => {
      for (const other of this.#listeners) if (other !== own && other.name === name) other.incoming.send(message);
    };
    return { ...portOf({ send }, own.incoming), close: () => this.#listeners.delete(own) };
  }

  /** What the worker has sent still arrives. Its writes to the disk that are under way are lost. */
  killHub() {
    const { thread } = this.worker;
    this.disk.abortWrites();
    this.worker = new SimulatedWorker(this);
    thread.kill();
  }

  /** Delivers messages and finishes disk writes until none is left. Earlier contexts reach the hub first. */
  async settle() {
    for (let busy = true; busy; ) {
      await endOfTask();
      busy = this.disk.finishWrite();
      for (const context of this.contexts.filter(({ paused }) => !paused)) {
        for (; context.toHub.deliver(); busy = true) await endOfTask();
        for (; context.receive(); busy = true) await endOfTask();
      }
      for (const { thread, incoming } of [...this.#listeners]) {
        for (; thread.isRunning && incoming.queue.length; busy = true) {
          thread.run(() => incoming.deliver());
          await endOfTask();
        }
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
