import type { Graph } from '../../graph/graph.ts';
import type { Node } from '../../graph/nodes.ts';
import { type Operations, placeWritten, split } from '../../graph/operations.ts';
import { Step, type WrittenPlace } from './step.ts';

/** Enough for a few contexts, and for a few loops at once. */
const HASHES_KEPT = 16;
const OWN_STEPS_KEPT = 4;
const PLACES_KEPT = 5;
/** How many steps a sample lasts without a repeat. A large step counts as several. */
const MAX_FRUITLESS_STEPS = 48;
const SIZE_PER_STEP = 200_000;

/** A place that this context has written, and whether that step, or the one that overwrote it, was new. */
export interface OverwrittenWrite {
  place: WrittenPlace;
  isNew: boolean;
}

/**
 * A stretch of the app's writes, cut into rounds. A round ends when another context overwrites something that this one
 * wrote. A loop makes no progress, so its rounds are repeats: none of their steps is new.
 */
export class Sample {
  repeats = 0;
  /** Where the latest repeats ended. */
  places: WrittenPlace[] = [];
  /** The size of all its steps. */
  cost = 0;
  readonly #graph: Graph;
  /** This context's latest steps in this round. */
  #own: [step: Step, isNew: boolean][] = [];
  /** The hashes of the latest steps, the last first. */
  readonly #known: number[] = [];
  #foreign = new Step();
  #hasProgressed = false;
  #stepsLeft = MAX_FRUITLESS_STEPS;

  constructor(graph: Graph) {
    this.#graph = graph;
  }

  get isFruitless(): boolean {
    return this.#stepsLeft <= 0;
  }

  addOwn(operations: Operations): void {
    const step = new Step();
    for (const operation of split(operations)) {
      const written = placeWritten(operation);
      const node = written && this.#graph.nodeOf(written.id);
      if (node) step.note(node, written.key);
    }
    this.#own = [[step, this.#add(step)], ...this.#own.slice(0, OWN_STEPS_KEPT - 1)];
  }

  readonly noteForeign = (node: Node, key?: unknown): void => this.#foreign.note(node, key);

  /** Adds what `noteForeign` has heard. Returns the write of this context's that it has overwritten, if any. */
  addForeign(): OverwrittenWrite | undefined {
    const step = this.#foreign;
    this.#foreign = new Step();
    const isNew = this.#add(step);
    for (const [own, isOwnNew] of this.#own) {
      const place = own.overwrittenBy(step);
      if (place) return { place, isNew: isNew || isOwnNew };
    }
    return undefined;
  }

  /** Progress in the steps that ended the round speaks against a loop. Progress in others may have another cause. */
  endRound({ place, isNew }: OverwrittenWrite, isObserved: boolean): void {
    if (isNew) {
      this.repeats >>= 1;
    } else if (isObserved && !this.#hasProgressed) {
      this.repeats++;
      this.places = [place, ...this.places].slice(0, PLACES_KEPT);
      this.#stepsLeft = MAX_FRUITLESS_STEPS;
    }
    this.#hasProgressed = false;
    this.#own = [];
  }

  /** Returns whether the step is new. */
  #add(step: Step): boolean {
    step.read(this.#graph);
    const { hash, size, isTooLarge } = step;
    this.cost += Math.min(size, MAX_FRUITLESS_STEPS * SIZE_PER_STEP);
    this.#stepsLeft -= isTooLarge ? MAX_FRUITLESS_STEPS : 1 + size / SIZE_PER_STEP;
    if (!size) return false;
    const index = isTooLarge ? -1 : this.#known.indexOf(hash);
    this.#known.splice(index < 0 ? HASHES_KEPT - 1 : index, 1);
    this.#known.unshift(hash);
    this.#hasProgressed ||= index < 0;
    return index < 0;
  }
}
