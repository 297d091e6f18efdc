import type { Graph } from '../../graph/graph.ts';
import { append, type Operation, type Operations } from '../../graph/operations.ts';
import type { Wire } from '../../graph/wire.ts';
import type { Observable } from '../../observe/observable.ts';
import { Batch } from '../../sync/batch.ts';
import { coalesce } from './coalesce.ts';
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
  /** Those of its operations that stand even if it does not. */
  lasting: Operations;
  written: Observable[];
  /** Why it must not commit, whatever its function does. */
  failure?: Error;
}

export interface AttemptHost {
  readonly graph: Graph;
  readonly view: { finishRun(): void };
  /** Lets `work` change the graph, and makes the app's objects follow. */
  rebase(work: () => void): void;
  writeAllAndApply(operations: Operations): void;
}

/** One run of some transactions, each on top of the last. They are then taken back, and offered to the hub as one. */
export class Attempt {
  readonly reads = new ReadSet();
  /** The values that it has attached, any of which the hub may be about to collect. */
  readonly attached: Wire[] = [];
  readonly #host: AttemptHost;
  readonly #steps: Step[] = [];

  constructor(host: AttemptHost) {
    this.#host = host;
  }

  /** Takes the writes of the transaction that is running. */
  get batch(): Batch {
    return this.#step.batch;
  }

  get operations(): Operations {
    const [first, second] = this.#steps;
    return second ? coalesce(this.#steps.flatMap(({ batch }) => batch.operations)) : first.batch.operations;
  }

  get isEmpty(): boolean {
    return this.#steps.every(({ batch }) => !batch.operations.length);
  }

  /** The objects that it has written, even those that are no longer shared. */
  get written(): Observable[] {
    return this.#steps.flatMap(({ written }) => written);
  }

  noteWrite(target: Observable): void {
    const { written } = this.#step;
    if (written[written.length - 1] !== target) written.push(target);
  }

  addEffect(effect: LocalEffect): void {
    this.#step.effects.push(effect);
  }

  fail(error: Error): void {
    this.#step.failure ??= error;
  }

  /** It must do no harm to apply the operation twice. */
  makeLasting(operation: Operation): void {
    append(this.#step.lasting, operation);
  }

  get lasting(): Operations {
    return this.#steps.flatMap(({ lasting }) => lasting);
  }

  /** If `change` throws its writes are dropped. Its reads stay, since it may not have thrown on newer data. */
  run<T>(change: () => T): T {
    this.#begin([]);
    try {
      const result = change();
      if (this.#step.failure) throw this.#step.failure;
      this.#host.view.finishRun();
      return result;
    } catch (error) {
      this.#host.view.finishRun();
      const { lasting } = this.#step;
      this.#undo([this.#step]);
      this.#steps.pop();
      this.#begin(lasting);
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

  get #step(): Step {
    return this.#steps[this.#steps.length - 1];
  }

  #begin(lasting: Operations): void {
    this.#steps.push({ batch: new Batch(this.#host.graph), effects: [], lasting, written: [] });
    if (lasting.length) this.#host.writeAllAndApply(lasting);
  }

  #undo(steps: Step[]): void {
    const latestFirst = steps.toReversed();
    this.#host.rebase(() => {
      for (const { batch } of latestFirst) batch.undo();
    });
    for (const { effects } of latestFirst) for (const effect of effects.toReversed()) effect.undo();
  }
}
