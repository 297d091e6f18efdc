import type { FakeClock, FakeLocks } from './fakes.ts';

/**
 * A page's or a worker's share of the clock and the locks, which stands still when it is frozen and goes when it dies.
 */
export class Thread {
  isDead = false;
  readonly clock;
  readonly locks;
  readonly #releases = new Set<() => void>();
  readonly #enter: (callback: () => void) => void;
  /** Set while it is frozen. */
  #postponed: (() => void)[] | undefined;

  constructor(clock: FakeClock, locks: FakeLocks, enter = (callback: () => void) => callback()) {
    const own = (release) => {
      if (this.isDead) release?.();
      else if (release) this.#releases.add(release);
      return release;
    };
    const cancellable = (start, callback) => {
      let isCancelled = false;
      const cancel = start(() => this.run(() => isCancelled || callback()));
      return () => {
        isCancelled = true;
        cancel();
      };
    };
    this.#enter = enter;
    this.clock = {
      now: () => clock.now(),
      after: (ms, callback) => cancellable((fire) => clock.after(ms, fire), callback),
    };
    this.locks = {
      hold: (name, onRevoked = () => {}) => this.resume(locks.hold(name, () => this.run(onRevoked)).then(own)),
      tryHold: (name, onRevoked) => this.resume(locks.tryHold(name, () => this.run(onRevoked)).then(own)),
      onceFree: (name, callback) => cancellable((fire) => locks.onceFree(name, fire), callback),
      held: (prefix) => this.resume(locks.held(prefix)),
      revoke: (prefix) => this.resume(locks.revoke(prefix)),
    };
  }

  get isRunning() {
    return !this.isDead && !this.#postponed;
  }

  /** Calls back now, after the thaw, or never. */
  run(callback: () => void) {
    if (this.isRunning) this.#enter(callback);
    else if (!this.isDead) this.#postponed.push(callback);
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

  freeze() {
    this.#postponed ??= [];
  }

  thaw() {
    const postponed = this.#postponed ?? [];
    this.#postponed = undefined;
    for (const callback of postponed) this.run(callback);
  }

  kill() {
    this.isDead = true;
    for (const release of this.#releases) release();
  }
}
