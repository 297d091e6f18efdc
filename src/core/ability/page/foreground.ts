import type { AbilityInstance } from './ability-instance.ts';

interface StackEntry {
  /** The highest rank is in front. A start or a click gives the highest so far, and `sendBack` the lowest. */
  rank: number;
  /** What the ability believes. It starts as true, since a starting ability goes to the foreground by itself. */
  inFront: boolean;
}

/** Keeps in the foreground the one ability that was last started or clicked. */
export class Foreground {
  readonly #entries = new Map<AbilityInstance, StackEntry>();
  #lastRank = 0;

  /** A started instance, new or reused, goes to the foreground by itself. `arrange` tells the others afterwards. */
  starting(instance: AbilityInstance): void {
    this.#entries.set(instance, { rank: ++this.#lastRank, inFront: true });
  }

  clicked(instance: AbilityInstance): void {
    const entry = this.#entries.get(instance);
    if (entry) entry.rank = ++this.#lastRank;
    this.arrange();
  }

  /** Puts the instance behind all others. If there are none, it stays in front. */
  sendBack(instance: AbilityInstance): void {
    const entry = this.#entries.get(instance);
    if (entry) entry.rank = -++this.#lastRank;
    this.arrange();
  }

  remove(instance: AbilityInstance): void {
    this.#entries.delete(instance);
    this.arrange();
  }

  arrange(): void {
    const candidates = [...this.#entries].filter(([{ state, isTerminating }]) => state === 'running' && !isTerminating);
    const latest = Math.max(...candidates.map(([, { rank }]) => rank));
    for (const [instance, entry] of candidates) {
      const inFront = entry.rank === latest;
      if (entry.inFront !== inFront) instance.setForeground(inFront);
      entry.inFront = inFront;
      instance.window?.setForeground(inFront);
    }
  }
}
