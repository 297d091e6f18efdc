import type { Graph } from '../../graph/graph.ts';
import type { Node } from '../../graph/nodes.ts';
import { type Operations, placeWritten, split } from '../../graph/operations.ts';
import { WriteSet, type WrittenPlace } from './write-set.ts';

/** Enough for a few contexts, and for a few loops at once. */
const HASHES_KEPT = 16;
const OWN_SETS_KEPT = 4;
const PLACES_KEPT = 5;
/** A sample is given up after this many write sets without a repeat. A large write set counts as several. */
const MAX_FRUITLESS_SETS = 48;
const SIZE_PER_SET = 200_000;

/**
 * A place that this context wrote and another overwrote. `isNew` is set if either write set had not been seen before.
 */
export interface OverwrittenWrite {
  place: WrittenPlace;
  isNew: boolean;
}

/**
 * A stretch of the app's writes, cut into rounds. A round ends when another context overwrites something that this one
 * wrote. A loop makes no progress, so its rounds are repeats: all their write sets have been seen before.
 */
export class Sample {
  repeats = 0;
  /** The places whose overwriting ended the latest repeats. */
  places: WrittenPlace[] = [];
  /** How many characters and bytes have been hashed for this sample. */
  cost = 0;
  readonly #graph: Graph;
  /** This context's latest write sets in this round. */
  #own: [writes: WriteSet, isNew: boolean][] = [];
  /** The hashes of the latest write sets, newest first. */
  readonly #known: number[] = [];
  #foreign = new WriteSet();
  #hasProgressed = false;
  #setsLeft = MAX_FRUITLESS_SETS;

  constructor(graph: Graph) {
    this.#graph = graph;
  }

  get isFruitless(): boolean {
    return this.#setsLeft <= 0;
  }

  addOwn(operations: Operations): void {
    const writes = new WriteSet();
    for (const operation of split(operations)) {
      const written = placeWritten(operation);
      const node = written && this.#graph.nodeOf(written.id);
      if (node) writes.note(node, written.key);
    }
    this.#own = [[writes, this.#add(writes)], ...this.#own.slice(0, OWN_SETS_KEPT - 1)];
  }

  readonly noteForeign = (node: Node, key?: unknown): void => this.#foreign.note(node, key);

  /**
   * Adds the writes that `noteForeign` has collected. Returns a write of this context's that they overwrote, if any.
   */
  addForeign(): OverwrittenWrite | undefined {
    const writes = this.#foreign;
    this.#foreign = new WriteSet();
    const isNew = this.#add(writes);
    for (const [own, isOwnNew] of this.#own) {
      const place = own.overwrittenBy(writes);
      if (place) return { place, isNew: isNew || isOwnNew };
    }
    return undefined;
  }

  /**
   * New data in the writes that ended the round is evidence against a loop, and halves the count. New data in other
   * writes may be unrelated, so the round then just does not count.
   */
  endRound({ place, isNew }: OverwrittenWrite, isObserved: boolean): void {
    if (isNew) {
      this.repeats >>= 1;
    } else if (isObserved && !this.#hasProgressed) {
      this.repeats++;
      this.places = [place, ...this.places].slice(0, PLACES_KEPT);
      this.#setsLeft = MAX_FRUITLESS_SETS;
    }
    this.#hasProgressed = false;
    this.#own = [];
  }

  /** Returns whether the write set is new. */
  #add(writes: WriteSet): boolean {
    writes.computeHash(this.#graph);
    const { hash, size, isTooLarge } = writes;
    this.cost += Math.min(size, MAX_FRUITLESS_SETS * SIZE_PER_SET);
    this.#setsLeft -= isTooLarge ? MAX_FRUITLESS_SETS : 1 + size / SIZE_PER_SET;
    if (!size) return false;
    const index = isTooLarge ? -1 : this.#known.indexOf(hash);
    this.#known.splice(index < 0 ? HASHES_KEPT - 1 : index, 1);
    this.#known.unshift(hash);
    this.#hasProgressed ||= index < 0;
    return index < 0;
  }
}
