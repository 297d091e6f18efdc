/** Stand-ins for ports, timers, locks and the disk, none of which does anything until a test says so. */

type Listener = (event: { data: unknown }) => void;

/** One direction of a message channel. */
export class Wire {
  readonly queue: unknown[] = [];
  /** All that was ever sent. */
  readonly log: unknown[] = [];
  readonly listeners = new Set<Listener>();

  send(message: unknown) {
    const copy = structuredClone(message);
    this.queue.push(copy);
    this.log.push(copy);
  }

  deliver() {
    if (!this.queue.length) return false;
    const data = this.queue.shift();
    for (const listener of [...this.listeners]) listener({ data });
    return true;
  }
}

export function portOf(outgoing: Wire, incoming: Wire) {
  return {
    postMessage: (message) => outgoing.send(message),
    addEventListener: (type, listener) => type === 'message' && incoming.listeners.add(listener),
    removeEventListener: (_, listener) => incoming.listeners.delete(listener),
    close: () => incoming.listeners.clear(),
  };
}

export class FakeClock {
  #now = Date.UTC(2026, 0);
  readonly #timers = new Set<{ due: number; callback: () => void }>();

  now() {
    return this.#now;
  }

  after(ms: number, callback: () => void) {
    const timer = { due: this.#now + ms, callback };
    this.#timers.add(timer);
    return () => void this.#timers.delete(timer);
  }

  /** Fires the timers that were already set and fall due within `ms`. */
  advance(ms: number) {
    this.#now += ms;
    for (const timer of [...this.#timers]) {
      if (timer.due <= this.#now && this.#timers.delete(timer)) timer.callback();
    }
  }
}

export class FakeLocks {
  readonly #held = new Map<string, { onRevoked?: () => void; waiting: Set<() => void> }>();

  async hold(name: string, onRevoked?: () => void) {
    while (this.#held.has(name)) await new Promise<void>((resolve) => this.onceFree(name, resolve));
    const holding = { onRevoked, waiting: new Set<() => void>() };
    this.#held.set(name, holding);
    return () => void (this.#held.get(name) === holding && this.#free(name));
  }

  async tryHold(name: string, onRevoked: () => void) {
    return this.#held.has(name) ? undefined : this.hold(name, onRevoked);
  }

  onceFree(name: string, callback: () => void) {
    const waiting = this.#held.get(name)?.waiting ?? new Set();
    waiting.add(callback);
    if (!this.#held.has(name)) queueMicrotask(() => waiting.has(callback) && callback());
    return () => void waiting.delete(callback);
  }

  async held(prefix: string) {
    return [...this.#held.keys()].filter((name) => name.startsWith(prefix));
  }

  async revoke(prefix: string) {
    for (const name of await this.held(prefix)) {
      const onRevoked = this.#held.get(name)?.onRevoked;
      this.#free(name);
      onRevoked?.();
    }
  }

  #free(name: string) {
    const waiting = this.#held.get(name)?.waiting ?? [];
    this.#held.delete(name);
    for (const callback of waiting) callback();
  }
}

const BOOKKEEPING = ['format', 'owner', 'head'];

export class FakeDisk {
  readonly records = new Map<unknown, unknown>();
  /** The keys of the app's that each write held, if it succeeded. */
  readonly writes: string[][] = [];
  readonly #unfinished: (() => void)[] = [];
  readError: Error | undefined;
  writeError: Error | undefined;
  /** A write that holds one of these keys fails, as it would if that value were too large. */
  readonly tooLarge = new Set<string>();
  #onDropped = () => {};

  /** The app's own keys, sorted. */
  keys() {
    return [...this.records.keys()].filter((key) => !BOOKKEEPING.includes(key)).sort();
  }

  async readAll() {
    if (this.readError) throw this.readError;
    return structuredClone([...this.records]);
  }

  /** A hub's claim is made at once, behind the writes that are under way. */
  write({ puts: given, deletes, isDurable, isAllowed }) {
    const puts = structuredClone(given);
    const keys = [...deletes, ...puts.map(([key]) => key)].filter((key) => !BOOKKEEPING.includes(key));
    const written = new Promise<boolean>((resolve, reject) => {
      this.#unfinished.push(() => {
        if (this.readError || this.writeError) return reject(this.readError ?? this.writeError);
        if (keys.some((key) => this.tooLarge.has(key))) return reject(new Error('no room'));
        if (!isAllowed(this.records.get('format'), this.records.get('owner'))) return resolve(false);
        for (const key of deletes) this.records.delete(key);
        for (const [key, value] of puts) this.records.set(key, value);
        if (keys.length) this.writes.push(keys);
        resolve(true);
      });
    });
    if (!isDurable) while (this.finishWrite());
    return written;
  }

  /** Lets the oldest write finish. Returns false if none was under way. */
  finishWrite() {
    const finish = this.#unfinished.shift();
    finish?.();
    return finish !== undefined;
  }

  /** The writes that are under way never happen. */
  abortWrites() {
    this.#unfinished.length = 0;
  }

  /** As when the database is deleted. */
  empty() {
    this.records.clear();
    this.#onDropped();
  }

  /** A disk with what this one has committed, as after a power cut. */
  copy() {
    const disk = new FakeDisk();
    for (const [key, value] of this.records) disk.records.set(key, value);
    return disk;
  }

  onDropped(listener: () => void) {
    this.#onDropped = listener;
  }

  close() {}
}
