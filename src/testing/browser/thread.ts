import { AsyncLocalStorage } from 'node:async_hooks';
import type { Cancel, Clock, Locks } from '../../core/base/platform.ts';
import { ignore } from '../../core/base/waiting.ts';
import type { Context } from '../../core/binding/context.ts';

export type Task = () => void;

/** Things that happen in order, such as the messages from one thread to another. */
export interface Lane {
  kind: 'message' | 'timer' | 'lock' | 'write' | 'read' | 'step';
  /** Names one of them in a timeline, and tells the lane from every other. */
  name: string;
}

/** Decides when each thing happens. With none, messages wait to be delivered by hand, and the rest is immediate. */
export interface Courier {
  post(lane: Lane, thread: Thread, task: Task): void;
}

export interface Browser {
  clock: Clock;
  courier: Courier | undefined;
}

const running = new AsyncLocalStorage<Thread>();

/** A page or a worker. Its timers and locks stand still while it is frozen, and go when it dies. */
export class Thread {
  readonly name: string;
  readonly browser: Browser;
  /** What the static APIs reach from this thread. A hub has none. */
  context: Context | undefined;
  isDead = false;
  /** Takes back the last message that it has sent, unless that has arrived. */
  unsend: (() => void) | undefined;
  readonly #releases = new Set<Cancel>();
  /** Set while it is frozen. */
  #postponed: Task[] | undefined;

  /** The one that has started the calling code, even if that has awaited since. */
  static get current(): Thread | undefined {
    return running.getStore();
  }

  constructor(name: string, browser: Browser) {
    this.name = name;
    this.browser = browser;
  }

  readonly clock: Clock = {
    now: () => this.browser.clock.now(),
    after: (ms, callback) => this.#expect('timer', (fire) => this.browser.clock.after(ms, fire), callback),
  };

  /** Those locks as this thread has them: it hears of them only while it runs, and its death frees them. */
  locksFrom(locks: Locks): Locks {
    return {
      hold: (name, onRevoked = ignore) => this.#acquire(locks.hold(name, () => this.#post('lock', onRevoked))),
      tryHold: (name, onRevoked) => this.#acquire(locks.tryHold(name, () => this.#post('lock', onRevoked))),
      onceFree: (name, callback) => this.#expect('lock', (fire) => locks.onceFree(name, fire), callback),
      held: (prefix) => this.resume(locks.held(prefix)),
      revoke: (prefix) => this.resume(locks.revoke(prefix)),
    };
  }

  get isRunning(): boolean {
    return !this.isDead && !this.#postponed;
  }

  /** Runs `work` as this thread, whatever state that is in. */
  enter<T>(work: () => T): T {
    return running.run(this, work);
  }

  /** Runs the task now, after the thaw, or never. */
  run(task: Task): void {
    if (this.isRunning) this.enter(task);
    else if (!this.isDead) this.#postponed?.push(task);
  }

  post(lane: Lane, task: Task): void {
    if (this.browser.courier) this.browser.courier.post(lane, this, task);
    else this.run(task);
  }

  /** Settles as `promise` does, once this thread can hear of it. */
  resume<T>(promise: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      promise.then(
        (value) => this.run(() => resolve(value)),
        (error) => this.run(() => reject(error)),
      );
    });
  }

  freeze(): void {
    this.#postponed ??= [];
  }

  thaw(): void {
    while (this.catchUp());
  }

  /** Runs the oldest task that was postponed. If there is none, it returns false, and the thread runs again. */
  catchUp(): boolean {
    const task = this.#postponed?.shift();
    if (task) this.enter(task);
    else this.#postponed = undefined;
    return task !== undefined;
  }

  kill(): void {
    this.isDead = true;
    this.#postponed = undefined;
    for (const release of this.#releases) release();
  }

  #post(kind: 'timer' | 'lock', task: Task): void {
    const what = kind === 'lock' ? 'news of a lock' : 'a timer';
    if (!this.isDead) this.post({ kind, name: `${what} in ${this.name}` }, task);
  }

  #expect(kind: 'timer' | 'lock', start: (fire: Task) => Cancel, callback: Task): Cancel {
    let isCancelled = false;
    const cancel = start(() => this.#post(kind, () => isCancelled || callback()));
    return () => {
      isCancelled = true;
      cancel();
    };
  }

  #acquire<Release extends Cancel | undefined>(holding: Promise<Release>): Promise<Release> {
    holding.then((release) => release && (this.isDead ? release() : this.#releases.add(release)));
    return this.resume(holding);
  }
}
