import type { Graph } from '../model/graph.ts';
import { subscribersOf } from '../model/key-operations.ts';
import { type Family, familyOf, Op, type Operation } from '../model/operations.ts';
import { definitionsOf, reachableFrom } from '../model/traverse.ts';
import { type Definition, type Id, isId, type Wire } from '../values/wire.ts';
import type { Batch } from './batch.ts';

interface Leftover {
  key: string;
  value: Wire;
  isPersisted: boolean;
  isEnvironment: boolean;
  isSubscribed: boolean;
}

type V2Entry = [root: Id, key: string, value: Wire];

/**
 * What a context had when it left an app. It goes on working with these values, but they are not its own writes:
 * when it returns they must neither replace newer values nor bring back what was deleted or erased meanwhile.
 */
export class Leftovers {
  readonly #keys: Leftover[];
  readonly #v2Entries: V2Entry[];
  readonly #definitions: Definition[];
  readonly #epoch: string;
  readonly #context: string;
  readonly #family: Family;

  /** `family` must have no objects. */
  constructor(graph: Graph, from: { context: string; epoch: string }, family: Family) {
    this.#epoch = from.epoch;
    this.#context = from.context;
    this.#family = family;
    this.#definitions = definitionsOf(graph, reachableFrom(graph, graph.storedValues()));
    this.#v2Entries = graph.v2Roots.flatMap(({ id, entries }) =>
      Array.from(entries as Map<string, Wire>, ([key, value]): V2Entry => [id, key, graph.resolve(value)]),
    );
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
    for (const entry of this.#v2Entries) batch.add([Op.Set, ...entry]);
  }

  /** Offers what is still wanted to a graph that holds the snapshot of the hub's run `epoch`. */
  offerAgain(batch: Batch, epoch: string): void {
    const { saved } = batch.graph;
    // A run that has gone on knows better. A new one has lost all but what is on disk, and that has the last word.
    const wanted =
      epoch === this.#epoch
        ? this.#keys.filter((each) => each.isSubscribed).map((each) => ({ ...each, isPersisted: false }))
        : this.#keys.map((each) => ({ ...each, isPersisted: each.isPersisted && saved.has(each.key) }));
    const v2Offers = epoch === this.#epoch ? [] : this.#v2Offers(batch.graph);
    this.#offer(batch, wanted);
    for (const offer of v2Offers) batch.add(offer);
  }

  /** An object of AppStorageV2 is a default again, so that it stays valid if the new run has made another. */
  #v2Offers(graph: Graph): Operation[] {
    return this.#v2Entries
      .filter(([root]) => root !== graph.records.id && root !== graph.damaged.id)
      .map(([root, key, value]) => {
        const family = isId(value) && !graph.nodeOf(value) ? familyOf(value) : '';
        return [Op.Fill, root, key, value, family, []];
      });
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
