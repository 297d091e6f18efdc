import type { Graph } from '../model/graph.ts';
import type { Operations } from '../model/operations.ts';
import { Batch } from './batch.ts';
import { ReadSet } from './read-set.ts';

/** Something outside the graph that has to follow a transaction's fate. Each runs once the graph has done so. */
export interface LocalEffect {
  undo(): void;
  redo(): void;
}

/** What one transaction did. */
interface Step {
  batch: Batch;
  effects: LocalEffect[];
}

export interface AttemptHost {
  readonly graph: Graph;
  finishRun(): void;
  /** Lets `work` change the graph, and makes the app's objects follow. */
  changing(work: () => void): void;
}

/** One run of some transactions, each on top of the last. They are then taken back, and offered to the hub as one. */
export class Attempt {
  readonly reads = new ReadSet();
  readonly #host: AttemptHost;
  readonly #steps: Step[] = [];

  constructor(host: AttemptHost) {
    this.#host = host;
  }

  /** Takes the writes of the transaction that is running. */
  get batch(): Batch {
    return this.#steps[this.#steps.length - 1].batch;
  }

  get operations(): Operations {
    return this.#steps.flatMap(({ batch }) => batch.operations);
  }

  addEffect(effect: LocalEffect): void {
    this.#steps[this.#steps.length - 1].effects.push(effect);
  }

  /** If `change` throws its writes are dropped. Its reads stay, since it may not have thrown on newer data. */
  run<T>(change: () => T): T {
    this.#steps.push({ batch: new Batch(this.#host.graph), effects: [] });
    try {
      const result = change();
      this.#host.finishRun();
      return result;
    } catch (error) {
      this.#host.finishRun();
      this.#undo(this.#steps.splice(-1));
      throw error;
    }
  }

  takeBack(): void {
    this.#undo(this.#steps);
  }

  /** The operations have been committed and shown. */
  committed(): void {
    for (const { effects } of this.#steps) for (const effect of effects) effect.redo();
  }

  #undo(steps: Step[]): void {
    const latestFirst = steps.toReversed();
    this.#host.changing(() => {
      for (const { batch } of latestFirst) batch.undo();
    });
    for (const { effects } of latestFirst) for (const effect of effects.toReversed()) effect.undo();
  }
}
