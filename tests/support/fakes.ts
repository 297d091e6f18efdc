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
    addEventListener: (_, listener) => incoming.listeners.add(listener),
    removeEventListener: (_, listener) => incoming.listeners.delete(listener),
    close: () => incoming.listeners.clear(),
  };
}

export class FakeClock {
  #now = 0;
  readonly #timers = new Set<{ due: number; callback: () => void }>();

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
  readonly #waiting = new Map<string, Set<() => void>>();

  async hold(name: string) {
    while (this.#waiting.has(name)) await new Promise<void>((resolve) => this.onceFree(name, resolve));
    this.#waiting.set(name, new Set());
    return () => this.free(name);
  }

  onceFree(name: string, callback: () => void) {
    const waiting = this.#waiting.get(name);
    if (waiting) waiting.add(callback);
    else queueMicrotask(callback);
    return () => void waiting?.delete(callback);
  }

  free(name: string) {
    const waiting = this.#waiting.get(name) ?? [];
    this.#waiting.delete(name);
    for (const callback of waiting) callback();
  }
}

export class FakeDisk {
  readonly records = new Map<unknown, unknown>();
  /** The keys of each write that succeeded. */
  readonly writes: string[][] = [];
  readonly #unfinished: (() => void)[] = [];
  readError: Error | undefined;
  writeError: Error | undefined;

  async readAll() {
    if (this.readError) throw this.readError;
    return structuredClone([...this.records]);
  }

  write(given: [string, unknown][], deletes: string[]) {
    const puts = structuredClone(given);
    return new Promise<void>((resolve, reject) => {
      this.#unfinished.push(() => {
        if (this.writeError) return reject(this.writeError);
        for (const key of deletes) this.records.delete(key);
        for (const [key, value] of puts) this.records.set(key, value);
        this.writes.push([...deletes, ...puts.map(([key]) => key)].filter((key) => key !== 'format'));
        resolve();
      });
    });
  }

  /** Lets the oldest write finish. Returns false if none was under way. */
  finishWrite() {
    const finish = this.#unfinished.shift();
    finish?.();
    return finish !== undefined;
  }

  /** A disk with what this one has committed, as after a power cut. */
  copy() {
    const disk = new FakeDisk();
    for (const [key, value] of this.records) disk.records.set(key, value);
    return disk;
  }

  onEmptied() {}

  close() {}
}
