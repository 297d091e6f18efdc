import type { Graph } from '../model/graph.ts';
import type { Node } from '../model/nodes.ts';
import { type Operations, placeWritten, split } from '../model/operations.ts';
import { type Place, Step, WHOLE } from './step.ts';

/** Enough for a few contexts, and for a few loops at once. */
const STEPS_KEPT = 16;
const PLACES_KEPT = 5;
/** How many steps a sample lasts without a repeat. A large step counts as several. */
const PATIENCE = 48;
const VALUES_PER_STEP = 20_000;

/** A place that this context has written, and whether the step was unlike any before it. */
export interface Write {
  place: Place;
  isNew: boolean;
}

/**
 * A stretch of the app's writes, cut into rounds. A round ends when another context overwrites something that this one
 * wrote. A loop makes no progress, so its rounds are repeats: none of their steps is new.
 */
export class Sample {
  repeats = 0;
  /** Where the latest repeats ended. */
  places: Place[] = [];
  /** How many values it has read. */
  cost = 0;
  readonly #graph: Graph;
  /** This round's writes, under each place that is part of one. */
  readonly #own = new Map<Node, Map<unknown, Write>>();
  /** The latest first. */
  readonly #known: Step[] = [];
  #foreign = new Step();
  #hasProgressed = false;
  #patience = PATIENCE;

  constructor(graph: Graph) {
    this.#graph = graph;
  }

  get isFruitless(): boolean {
    return this.#patience <= 0;
  }

  addOwn(operations: Operations): void {
    const step = new Step();
    for (const operation of split(operations)) {
      const written = placeWritten(operation);
      const node = written && this.#graph.nodeOf(written.id ?? this.#graph.app.id);
      if (node) step.note(node, written.key);
    }
    const isNew = this.#add(step);
    for (const [place, nodes] of step.places) {
      const claim = (node: Node, key: unknown): unknown =>
        this.#own.set(node, (this.#own.get(node) ?? new Map<unknown, Write>()).set(key, { place, isNew }));
      claim(...place);
      // One context may replace an object, and the other write into it.
      for (const node of nodes) claim(node, WHOLE);
    }
  }

  readonly noteForeign = (node: Node, key?: unknown): void => this.#foreign.note(node, key);

  /** Adds what `noteForeign` has heard. Returns the write of this context's that it has overwritten, if any. */
  addForeign(): Write | undefined {
    const step = this.#foreign;
    this.#foreign = new Step();
    const isNew = this.#add(step);
    for (const [node, key] of step.places.keys()) {
      const write = this.#own.get(node)?.get(key) ?? this.#own.get(node)?.get(WHOLE);
      if (write) return { place: write.place, isNew: isNew || write.isNew };
    }
    return undefined;
  }

  /** Progress in the steps that ended the round speaks against a loop. Progress in others may have another cause. */
  endRound({ place, isNew }: Write, isObserved: boolean): void {
    if (isNew) {
      this.repeats >>= 1;
    } else if (isObserved && !this.#hasProgressed) {
      this.repeats++;
      this.places = [place, ...this.places].slice(0, PLACES_KEPT);
      this.#patience = PATIENCE;
    }
    this.#hasProgressed = false;
    this.#own.clear();
  }

  /** Returns whether the step is new. */
  #add(step: Step): boolean {
    step.read(this.#graph);
    const { length } = step.values;
    this.cost += length;
    this.#patience -= step.isTooLarge ? PATIENCE : 1 + length / VALUES_PER_STEP;
    if (!length) return false;
    const index = step.isTooLarge ? -1 : this.#known.findIndex((known) => known.isLike(step));
    this.#known.splice(index < 0 ? STEPS_KEPT : index, 1);
    this.#known.unshift(step);
    this.#hasProgressed ||= index < 0;
    return index < 0;
  }
}
