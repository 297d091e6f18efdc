import type { AbilityInstance } from './ability-instance.ts';
import type { PageWindow } from './surroundings.ts';

interface StackEntry {
  window: PageWindow | undefined;
  /** When it was last started or clicked. */
  turn: number;
  /** What the ability has been told, or has assumed on being started. */
  inFront: boolean;
}

/** Keeps in the foreground the one ability that was last started or clicked. */
export class Foreground {
  readonly #entries = new Map<AbilityInstance, StackEntry>();
  #turns = 0;

  add(instance: AbilityInstance, window: PageWindow | undefined): void {
    this.#entries.set(instance, { window, turn: ++this.#turns, inFront: true });
  }

  /** A start brings an ability to the front by itself. The others are told by `arrange`, once it has got there. */
  restarting(instance: AbilityInstance): void {
    const entry = this.#entries.get(instance);
    if (entry) Object.assign(entry, { turn: ++this.#turns, inFront: true });
  }

  clicked(instance: AbilityInstance): void {
    const entry = this.#entries.get(instance);
    if (entry) entry.turn = ++this.#turns;
    this.arrange();
  }

  /** The only ability stays in front. */
  sendBack(instance: AbilityInstance): void {
    const entry = this.#entries.get(instance);
    if (entry) entry.turn = -++this.#turns;
    this.arrange();
  }

  remove(instance: AbilityInstance): void {
    this.#entries.delete(instance);
    this.arrange();
  }

  arrange(): void {
    const candidates = [...this.#entries].filter(([{ state, isTerminating }]) => state === 'running' && !isTerminating);
    const latest = Math.max(...candidates.map(([, { turn }]) => turn));
    for (const [instance, entry] of candidates) {
      const inFront = entry.turn === latest;
      if (entry.inFront !== inFront) instance.setForeground(inFront);
      entry.inFront = inFront;
      entry.window?.setForeground(inFront);
    }
  }
}
