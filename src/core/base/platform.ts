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
  /** Like `hold`, but resolves with undefined, and does not wait, if the lock is already held. */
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

/** Lock and port names are scoped to one app, so that apps on one origin do not disturb each other. */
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

/** Whether this is a page that is handling its `freeze` event. */
export function isFreezing(): boolean {
  return globalThis.event?.type === 'freeze';
}
