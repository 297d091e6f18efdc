/** What the core needs from its surroundings. Tests and simulations pass their own. */

export type Cancel = () => void;

/** The part of MessagePort, Worker and a worker's global scope that carries messages. */
export interface Port {
  postMessage(message: unknown, transfer: Transferable[]): void;
  addEventListener(type: 'message' | 'messageerror', listener: (event: MessageEvent) => void): void;
  removeEventListener(type: 'message' | 'messageerror', listener: (event: MessageEvent) => void): void;
  start?(): void;
}

export interface ClosablePort extends Port {
  close(): void;
}

export interface Clock {
  /** Milliseconds since 1970. */
  now(): number;
  after(ms: number, callback: () => void): Cancel;
}

/** Named locks that are freed when their holder dies, which is how one side learns of the other's death. */
export interface Locks {
  /** Resolves, with the way to release it, once the lock is held. */
  hold(name: string, onRevoked?: () => void): Promise<Cancel>;
  /** Resolves with undefined if somebody has it. */
  tryHold(name: string, onRevoked: () => void): Promise<Cancel | undefined>;
  onceFree(name: string, callback: () => void): Cancel;
  /** The names of the locks that are held and start with `prefix`. */
  held(prefix: string): Promise<string[]>;
  /** Takes those locks from their holders, and frees them. */
  revoke(prefix: string): Promise<void>;
}

export interface Ports {
  pair(): [ClosablePort, ClosablePort];
  /** A port that reaches everybody else who has opened that name. */
  broadcast(name: string): ClosablePort;
}

/** The names of locks and ports are those of one app. */
export interface Platform {
  clock: Clock;
  locks: Locks;
  ports: Ports;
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
  now: () => Date.now(),
  after(ms, callback) {
    const timer = setTimeout(callback, ms);
    return () => clearTimeout(timer);
  },
};

export function pause(clock: Clock, ms: number): Promise<void> {
  return new Promise((resolve) => clock.after(ms, resolve));
}

/** Settles as `work` does, or resolves with undefined once `ms` have passed. */
export function within<T>(clock: Clock, ms: number, work: Promise<T>): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    const cancel = clock.after(ms, () => resolve(undefined));
    work.then(resolve, reject).finally(cancel);
  });
}

/** Settles as `work` does, or rejects with `late()` once `ms` have passed. */
export function withDeadline<T>(clock: Clock, ms: number, work: Promise<T>, late: () => Error): Promise<T> {
  return new Promise((resolve, reject) => {
    const cancel = clock.after(ms, () => reject(late()));
    work.then(resolve, reject).finally(cancel);
  });
}

/** A timer in two steps. After a long task or a freeze the first is overdue, and an answer may be waiting behind it. */
export function afterWithGrace(clock: Clock, ms: number, graceMs: number, callback: () => void): Cancel {
  let cancel = clock.after(ms, () => {
    cancel = clock.after(graceMs, callback);
  });
  return () => cancel();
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
