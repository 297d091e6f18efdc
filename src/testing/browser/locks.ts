import type { Cancel, Locks } from '../../core/base/platform.ts';

interface Holding {
  onRevoked: (() => void) | undefined;
  waiting: Set<() => void>;
}

export class SimulatedLocks implements Locks {
  readonly #held = new Map<string, Holding>();

  async hold(name: string, onRevoked?: () => void): Promise<Cancel> {
    while (this.#held.has(name)) await new Promise<void>((resolve) => this.onceFree(name, resolve));
    const holding: Holding = { onRevoked, waiting: new Set() };
    this.#held.set(name, holding);
    return () => {
      if (this.#held.get(name) === holding) this.#free(name);
    };
  }

  async tryHold(name: string, onRevoked: () => void): Promise<Cancel | undefined> {
    return this.#held.has(name) ? undefined : this.hold(name, onRevoked);
  }

  onceFree(name: string, callback: () => void): Cancel {
    const waiting = this.#held.get(name)?.waiting ?? new Set();
    waiting.add(callback);
    if (!this.#held.has(name)) Promise.resolve().then(() => waiting.has(callback) && callback());
    return () => void waiting.delete(callback);
  }

  async held(prefix: string): Promise<string[]> {
    return this.#namesFrom(prefix);
  }

  async revoke(prefix: string): Promise<void> {
    for (const name of this.#namesFrom(prefix)) {
      const onRevoked = this.#held.get(name)?.onRevoked;
      this.#free(name);
      onRevoked?.();
    }
  }

  #namesFrom(prefix: string): string[] {
    return [...this.#held.keys()].filter((name) => name.startsWith(prefix));
  }

  #free(name: string): void {
    const waiting = this.#held.get(name)?.waiting ?? [];
    this.#held.delete(name);
    for (const callback of waiting) callback();
  }
}
