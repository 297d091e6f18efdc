import type { ListMirror } from '../../binding/recording/list-mirror.ts';
import type { Slot } from '../../binding/recording/mirror.ts';

/**
 * A rollback and a commit give an array the right values, but may confuse equal primitives, which steps tell apart by
 * their slots. This keeps the slots from before and after one write scope, in order to put each back in its place.
 */
export class Layouts {
  readonly #before = new Map<ListMirror, Slot[]>();
  readonly #after = new Map<ListMirror, Slot[]>();
  /** The arrays that the rollback in progress has reached. */
  readonly #reached = new Set<ListMirror>();
  #isRestored = true;

  /** Call before a tentative edit of primitives. */
  editing(mirror: ListMirror): void {
    if (!this.#before.has(mirror)) this.#before.set(mirror, mirror.slots.slice());
    this.#isRestored = false;
  }

  /** Call before a rollback edits the array. The last rollback is that of the whole scope, so its layout is kept. */
  rollingBack(mirror: ListMirror): void {
    if (!this.#before.has(mirror) || this.#reached.has(mirror)) return;
    this.#after.set(mirror, mirror.slots.slice());
    this.#reached.add(mirror);
    this.#isRestored = false;
  }

  rolledBack(): void {
    if (!this.#isRestored) for (const [mirror, slots] of this.#before) mirror.rearrange(slots);
    this.#reached.clear();
    this.#isRestored = true;
  }

  committed(): void {
    for (const [mirror, slots] of this.#after) mirror.rearrange(slots);
    this.#after.clear();
    this.#before.clear();
  }
}
