/** What the core needs from its surroundings. Tests and simulations pass their own. */

export type Cancel = () => void;

/** The part of MessagePort, Worker and a worker's global scope that carries messages. */
export interface Port {
  postMessage(message: unknown, transfer: Transferable[]): void;
  addEventListener(type: 'message', listener: (event: MessageEvent) => void): void;
  removeEventListener(type: 'message', listener: (event: MessageEvent) => void): void;
  start?(): void;
}

export interface ClosablePort extends Port {
  close(): void;
}

export interface Clock {
  after(ms: number, callback: () => void): Cancel;
}

/** Named locks that are freed when their holder dies, which is how one side learns of the other's death. */
export interface Locks {
  /** Resolves, with the way to release it, once the lock is held. */
  hold(name: string): Promise<Cancel>;
  onceFree(name: string, callback: () => void): Cancel;
}

export interface Platform {
  clock: Clock;
  locks: Locks;
}

/** Gives a whole number from 0 up to 2^52. */
export type Random = () => number;

export const systemRandom: Random = () => {
  // Unlike randomUUID, getRandomValues exists on plain HTTP.
  const [high, low] = crypto.getRandomValues(new Uint32Array(2));
  return (high >>> 12) * 2 ** 32 + low;
};

export function randomName(random: Random): string {
  return random().toString(36).padStart(11, '0');
}

export const systemClock: Clock = {
  after(ms, callback) {
    const timer = setTimeout(callback, ms);
    return () => clearTimeout(timer);
  },
};

export function webPlatform(manager: LockManager): Platform {
  const locks: Locks = {
    hold: (name) =>
      new Promise((held, refused) => {
        manager.request(name, () => new Promise<void>((release) => held(release))).catch(refused);
      }),
    onceFree(name, callback) {
      const waiting = new AbortController();
      const { signal } = waiting;
      manager
        .request(name, { mode: 'shared', signal }, () => {})
        .then(
          () => signal.aborted || callback(),
          () => {},
        );
      return () => waiting.abort();
    },
  };
  return { clock: systemClock, locks };
}

/** Settles as `work` does, or rejects with `late()` once `ms` have passed. */
export function withDeadline<T>(clock: Clock, ms: number, work: Promise<T>, late: () => Error): Promise<T> {
  return new Promise((resolve, reject) => {
    const cancel = clock.after(ms, () => reject(late()));
    work.then(resolve, reject).finally(cancel);
  });
}

export interface Deferred<T> {
  promise: Promise<T>;
  resolve(value: T): void;
  reject(error: unknown): void;
}

/** A promise that is settled from outside. Its rejection needs no taker. */
export function deferred<T = void>(): Deferred<T> {
  const result = {} as Deferred<T>;
  result.promise = new Promise((resolve, reject) => Object.assign(result, { resolve, reject }));
  result.promise.catch(ignore);
  return result;
}

/** For a rejection that somebody else reports, or that changes nothing. */
export function ignore(): void {}
