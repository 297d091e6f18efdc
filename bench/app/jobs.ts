/** What a worker is asked to do. Every contender runs this same code, each in workers of its own. */
import { check, keysUpTo, now, type Store } from './store.ts';

const KEYS = keysUpTo(1000);
const WRITES_PER_TASK = 100;

const tasks = new MessageChannel();
const nextTask = (): Promise<unknown> =>
  new Promise((resolve) => {
    tasks.port1.onmessage = resolve;
    tasks.port2.postMessage(0);
  });

function together(store: Store, write: () => void): void {
  if (store.together) store.together(write);
  else write();
}

let rally: { last: number; end(): void } | undefined;
let ball = 0;
let seen: [value: number, at: number] | undefined;
let onSeen: (() => void) | undefined;

export const jobs = {
  fill(store: Store): void {
    together(store, () => {
      for (const key of KEYS) store.set(key, 1);
    });
  },

  /** Gives the milliseconds for one read. */
  read(store: Store, passes: number): number {
    let sum = 0;
    const start = performance.now();
    for (let pass = 0; pass < passes; pass++) sum += sumOfKeys(store);
    const ms = performance.now() - start;
    check(sum === passes * KEYS.length, 'a read gave a wrong value');
    return ms / sum;
  },

  async readAwaited(store: Store): Promise<number> {
    let sum = 0;
    const start = performance.now();
    for (const key of KEYS) sum += (await store.get(key)) as number;
    check(sum === KEYS.length, 'a read gave a wrong value');
    return (performance.now() - start) / sum;
  },

  async returnBalls(store: Store): Promise<void> {
    await store.watch('ping', (value) => store.set('pong', value));
  },

  async awaitBalls(store: Store): Promise<void> {
    await store.watch('pong', (value) => (value === rally?.last ? rally.end() : store.set('ping', ++ball)));
  },

  /** Gives the milliseconds for one way. */
  async rally(store: Store, roundTrips: number): Promise<number> {
    const start = performance.now();
    await new Promise<void>((end) => {
      rally = { last: ball + roundTrips, end };
      store.set('ping', ++ball);
    });
    return (performance.now() - start) / roundTrips / 2;
  },

  /** Writes the values from `first` on, going round the keys, and gives the time at which it began. */
  async burst(store: Store, first: number, count: number): Promise<number> {
    const start = now();
    for (let done = 0; done < count; done += WRITES_PER_TASK) {
      together(store, () => {
        for (let n = done; n < done + WRITES_PER_TASK; n++) store.set(KEYS[n % KEYS.length], first + n);
      });
      await nextTask();
    }
    return start;
  },

  async watchLastKey(store: Store): Promise<void> {
    await store.watch(KEYS[KEYS.length - 1], (value) => {
      seen = [value, now()];
      onSeen?.();
    });
  },

  /** Gives the time at which the burst's last write was seen here. */
  async sawBurst(_: Store, last: number): Promise<number> {
    while (seen?.[0] !== last) {
      await new Promise<void>((resolve) => {
        onSeen = resolve;
      });
    }
    return seen[1];
  },

  async checkBurst(store: Store, last: number): Promise<void> {
    const values = await Promise.all(KEYS.map((key) => store.get(key)));
    check(
      values.every((value, n) => value === last + 1 - KEYS.length + n),
      'a write is missing',
    );
  },

  async addInTurn(store: Store, count: number): Promise<void> {
    for (let n = 0; n < count; n++) await store.addOne('counter');
  },

  async addAtOnce(store: Store, count: number): Promise<void> {
    await Promise.all(Array.from({ length: count }, () => store.addOne('counter')));
  },

  /** Each addition is a plain read and write, in the handler of an event that the last one has posted. */
  async addInHandlers(store: Store, count: number): Promise<void> {
    for (let n = 0; n < count; n++) {
      await nextTask();
      jobs.addPlainly(store);
    }
  },

  addPlainly(store: Store): void {
    store.set('counter', ((store.get('counter') as number | undefined) ?? 0) + 1);
  },

  addOne: (store: Store): Promise<unknown> => store.addOne('counter'),

  get: (store: Store, key: string): unknown => store.get(key),

  async save(store: Store, count: number, value: number): Promise<number> {
    const keys = keysUpTo(count);
    const start = performance.now();
    await store.save(keys, value);
    return performance.now() - start;
  },
};

function sumOfKeys(store: Store): number {
  let sum = 0;
  for (const key of KEYS) sum += store.get(key) as number;
  return sum;
}

export type Run = (job: string, ...args: unknown[]) => Promise<number>;

export function runJob(store: Partial<Store>, job: string, args: unknown[]): unknown {
  return Reflect.get(jobs, job)(store, ...args);
}
