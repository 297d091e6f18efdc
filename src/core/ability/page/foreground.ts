import type { AbilityInstance } from './ability-instance.ts';

interface StackEntry {
  /** When it was last started or clicked. */
  rank: number;
  /** What the ability has been told, or has assumed on being started. */
  inFront: boolean;
}

/** Keeps in the foreground the one ability that was last started or clicked. */
export class Foreground {
  readonly #entries = new Map<AbilityInstance, StackEntry>();
  #lastRank = 0;

  add(instance: AbilityInstance): void {
    this.#entries.set(instance, { rank: ++this.#lastRank, inFront: true });
  }

  /** A start brings an ability to the front by itself. The others are told by `arrange`, once it has got there. */
  restarting(instance: AbilityInstance): void {
    const entry = this.#entries.get(instance);
    if (entry) Object.assign(entry, { rank: ++this.#lastRank, inFront: true });
  }

  clicked(instance: AbilityInstance): void {
    const entry = this.#entries.get(instance);
    if (entry) entry.rank = ++this.#lastRank;
    this.arrange();
  }

  /** The only ability stays in front. */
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
