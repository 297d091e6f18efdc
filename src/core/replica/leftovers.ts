import type { Graph } from '../model/graph.ts';
import { subscribersOf } from '../model/key-operations.ts';
import { type Family, Op } from '../model/operations.ts';
import { definitionsOf, reachableFrom } from '../model/traverse.ts';
import type { Definition, Wire } from '../values/wire.ts';
import type { Batch } from './batch.ts';

interface Leftover {
  key: string;
  value: Wire;
  isPersisted: boolean;
  isEnvironment: boolean;
  isSubscribed: boolean;
}

/**
 * What a context had when it left an app. It goes on working with these values, but they are not its own writes:
 * when it returns they must neither replace newer values nor bring back what was deleted or erased meanwhile.
 */
export class Leftovers {
  readonly #keys: Leftover[];
  readonly #definitions: Definition[];
  readonly #epoch: string;
  readonly #context: string;
  readonly #family: Family;

  /** `family` must have no objects. */
  constructor(graph: Graph, from: { context: string; epoch: string }, family: Family) {
    this.#epoch = from.epoch;
    this.#context = from.context;
    this.#family = family;
    this.#definitions = definitionsOf(graph, reachableFrom(graph, graph.app.entries.values()));
    this.#keys = Array.from(graph.app.entries as Map<string, Wire>, ([key, value]) => ({
      key,
      value: graph.resolve(value),
      isPersisted: graph.persisted.has(key),
      isEnvironment: graph.environment.has(key),
      isSubscribed: subscribersOf(graph, key).includes(from.context),
    }));
  }

  /** Puts everything into an empty graph. */
  restore(batch: Batch): void {
    this.#offer(batch, this.#keys);
  }

  /** Offers what is still wanted to a graph that holds the snapshot of the hub's run `epoch`. */
  offerAgain(batch: Batch, epoch: string): void {
    const { saved } = batch.graph;
    // A run that has gone on knows better. A new one has lost all but what is on disk, and that has the last word.
    const wanted =
      epoch === this.#epoch
        ? this.#keys.filter((each) => each.isSubscribed).map((each) => ({ ...each, isPersisted: false }))
        : this.#keys.map((each) => ({ ...each, isPersisted: each.isPersisted && saved.has(each.key) }));
    this.#offer(batch, wanted);
  }

  #offer(batch: Batch, keys: Leftover[]): void {
    const { graph } = batch;
    // The writes made since leaving may name any of the objects.
    for (const definition of this.#definitions) {
      const [id] = definition;
      if (!graph.nodes.has(id) || graph.doomed.has(id)) batch.define(definition);
    }
    for (const { key, value, isPersisted, isEnvironment, isSubscribed } of keys) {
      batch.add([Op.Default, key, value, this.#family]);
      if (isPersisted) batch.add([Op.Persist, key]);
      if (isEnvironment) batch.put(graph.environment, key, true);
      if (isSubscribed) batch.add([Op.Subscribe, key, this.#context]);
    }
  }
}
