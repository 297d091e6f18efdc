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
  /** The operations that are kept even if the transaction is rolled back. */
  lasting: Operations;
  written: Id[];
  /** If set, the transaction fails with this error, even if its function catches it. */
  failure?: Error;
}

/** One run of the queued transactions, each on top of the last. All are rolled back, and then proposed together. */
export class Attempt extends ReadSet implements WriteScope, Commit {
  /** The values that the writes refer to, any of which the hub may be about to collect. */
  readonly attachedValues: Wire[] = [];
  readonly #replica: Replica;
  readonly #runs: TransactionRun[] = [];

  constructor(replica: Replica) {
    super();
    this.#replica = replica;
  }

  /** The batch of the transaction that is running. */
  get batch(): Batch {
    return this.#current.batch;
  }

  get operations(): Operations {
    const [first, second] = this.#runs;
    return second ? coalesce(this.#runs.flatMap(({ batch }) => batch.operations)) : first.batch.operations;
  }

  get isEmpty(): boolean {
    return this.#runs.every(({ batch }) => !batch.operations.length);
  }

  /** The objects that were written, even those that are no longer shared. */
  get written(): Id[] {
    return this.#runs.flatMap(({ written }) => written);
  }

  wrote(id: Id): void {
    const { written } = this.#current;
    if (written[written.length - 1] !== id) written.push(id);
  }

  attached(values: Wire[]): void {
    for (const value of values) this.attachedValues.push(value);
  }

  addEffect(effect: LocalEffect): void {
    this.#current.effects.push(effect);
  }

  fail(error: Error): void {
    this.#current.failure ??= error;
  }

  keep(operation: Operation): void {
    append(this.#current.lasting, operation);
  }

  get lasting(): Operations {
    return this.#runs.flatMap(({ lasting }) => lasting);
  }

  /** If `change` throws, its writes are dropped. Its reads are still validated: on newer data it might not throw. */
  run<T>(change: () => T): T {
    this.#begin([]);
    try {
      const result = change();
      if (this.#current.failure) throw this.#current.failure;
      this.#replica.listener.finishRun();
      return result;
    } catch (error) {
      this.#replica.listener.finishRun();
      const { lasting } = this.#current;
      this.#undo([this.#current]);
      this.#runs.pop();
      this.#begin(lasting);
      throw error;
    }
  }

  rollBack(): void {
    this.#undo(this.#runs);
  }

  /** Call when the hub has committed the operations, and they have been applied to the app's objects. */
  committed(): void {
    for (const { effects } of this.#runs) for (const effect of effects) effect.redo();
  }

  get #current(): TransactionRun {
    return this.#runs[this.#runs.length - 1];
  }

  #begin(lasting: Operations): void {
    this.#runs.push({ batch: new Batch(this.#replica.graph), effects: [], lasting, written: [] });
    if (lasting.length) this.#replica.replay(lasting);
  }

  #undo(runs: TransactionRun[]): void {
    const latestFirst = runs.toReversed();
    this.#replica.changeGraph(() => {
      for (const { batch } of latestFirst) batch.undo();
    });
    for (const { effects } of latestFirst) for (const effect of effects.toReversed()) effect.undo();
  }
}
