import type { Id } from '../../base/kinds.ts';
import type { Commit } from '../../binding/plugins.ts';
import { append, type Operation, type Operations } from '../../graph/operations.ts';
import type { Wire } from '../../graph/wire.ts';
import { Batch } from '../../sync/batch.ts';
import type { Replica } from '../../sync/replica.ts';
import type { LocalEffect, WriteScope } from '../../sync/write-scope.ts';
import { coalesce } from './coalesce.ts';
import { ReadSet } from './read-set.ts';

/** What one transaction did. */
interface TransactionRun {
  batch: Batch;
  effects: LocalEffect[];
  /** Those of its operations that stand even if it does not. */
  lasting: Operations;
  written: Id[];
  /** Why it must not commit, whatever its function does. */
  failure?: Error;
}

/** One run of some transactions, each on top of the last. They are then taken back, and offered to the hub as one. */
export class Attempt extends ReadSet implements WriteScope, Commit {
  /** The values that it has attached, any of which the hub may be about to collect. */
  readonly attachedValues: Wire[] = [];
  readonly #replica: Replica;
  readonly #steps: TransactionRun[] = [];

  constructor(replica: Replica) {
    super();
    this.#replica = replica;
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
  get written(): Id[] {
    return this.#steps.flatMap(({ written }) => written);
  }

  wrote(id: Id): void {
    const { written } = this.#step;
    if (written[written.length - 1] !== id) written.push(id);
  }

  attached(values: Wire[]): void {
    for (const value of values) this.attachedValues.push(value);
  }

  addEffect(effect: LocalEffect): void {
    this.#step.effects.push(effect);
  }

  fail(error: Error): void {
    this.#step.failure ??= error;
  }

  keep(operation: Operation): void {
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
      this.#replica.listener.finishRun();
      return result;
    } catch (error) {
      this.#replica.listener.finishRun();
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

  get #step(): TransactionRun {
    return this.#steps[this.#steps.length - 1];
  }

  #begin(lasting: Operations): void {
    this.#steps.push({ batch: new Batch(this.#replica.graph), effects: [], lasting, written: [] });
    if (lasting.length) this.#replica.replay(lasting);
  }

  #undo(steps: TransactionRun[]): void {
    const latestFirst = steps.toReversed();
    this.#replica.changeGraph(() => {
      for (const { batch } of latestFirst) batch.undo();
    });
    for (const { effects } of latestFirst) for (const effect of effects.toReversed()) effect.undo();
  }
}
