import type { Edit, Mirror, Slot } from '../../binding/recording/mirror.ts';
import { ANYTHING } from '../../observe/signal-names.ts';

/** Stands for one key of one object. A slot cannot, since a key that is removed and added again gets a new one. */
export interface Claim {
  isOverwritten: boolean;
}

type Claims = Map<unknown, WeakRef<Claim>>;

/** Knows the places that other contexts have written to since this one did. */
export class Overwrites {
  /** Weak, so that a key is remembered only while a step has it. */
  readonly #claims = new WeakMap<Mirror, Claims>();
  readonly #forgetter = new FinalizationRegistry<[Claims, unknown]>(([claims, key]) => {
    if (!claims.get(key)?.deref()) claims.delete(key);
  });
  /** For each item, the number of the last edit by which another context moved or removed it. */
  readonly #editOf = new WeakMap<Slot, number>();
  #count = 0;
  /** The places that the transactions under way have written to. */
  #tentative: WeakMap<Mirror, Set<unknown>> | undefined;

  claim(mirror: Mirror, key: unknown): Claim {
    const claims: Claims = this.#claims.get(mirror) ?? new Map();
    let claim = claims.get(key)?.deref();
    if (!claim) {
      claim = { isOverwritten: false };
      this.#claims.set(mirror, claims.set(key, new WeakRef(claim)));
      this.#forgetter.register(claim, [claims, key]);
    }
    return claim;
  }

  /** Returns a function that tells whether another context has moved or removed an item since this call. */
  watchItems(): (slot: Slot) => boolean {
    const count = this.#count;
    return (slot) => (this.#editOf.get(slot) ?? 0) > count;
  }

  writingTentatively(mirror: Mirror, places: unknown[]): void {
    this.#tentative ??= new WeakMap();
    const all = this.#tentative.get(mirror) ?? new Set();
    this.#tentative.set(mirror, all);
    for (const place of places.length ? places : [ANYTHING]) all.add(place);
  }

  transactionsEnded(): void {
    this.#tentative = undefined;
  }

  /**
   * Notes an edit that came in the hub's order. Where a transaction under way has written, the edit may be its commit,
   * so there values alone show what was overwritten.
   */
  note({ mirror, entries, gaps }: Edit): void {
    const tentative = this.#tentative?.get(mirror);
    if (tentative && (gaps.length || tentative.has(ANYTHING))) return;
    const claims = this.#claims.get(mirror);
    for (const { slot } of entries) {
      const claim = claims?.get(slot.key)?.deref();
      if (!claim || tentative?.has(slot.key)) continue;
      claim.isOverwritten = true;
      claims?.delete(slot.key);
    }
    this.#count++;
    for (const { gone } of gaps) for (const slot of gone) this.#editOf.set(slot, this.#count);
  }
}
