import type { Graph } from '../model/graph.ts';
import { keysHeldBy } from '../model/key-operations.ts';
import { mentionsIn } from '../model/mentions.ts';
import { type Family, familyOf, Op, type Operation, split } from '../model/operations.ts';
import { definitionOf, reachableFrom } from '../model/traverse.ts';
import { type Definition, holdsValue, type Id, isId, type Wire } from '../values/wire.ts';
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
 * What a context had when it lost touch with the app. It goes on working with these values, but they are not its own
 * writes: when it returns they must neither replace newer values nor bring back what was deleted or erased meanwhile.
 */
export class Leftovers {
  readonly #keys: Leftover[];
  readonly #v2Entries: V2Entry[];
  readonly #definitions = new Map<Id, Definition>();
  readonly #context: string;
  readonly #family: Family;

  /** `family` must have no objects. `loose` names objects to keep even if no key leads to them. */
  constructor(graph: Graph, context: string, family: Family, loose: Id[] = []) {
    const held = new Set(keysHeldBy(graph, context));
    this.#context = context;
    this.#family = family;
    graph.restoreOrder();
    for (const id of reachableFrom(graph, [...graph.storedValues(), ...loose])) {
      const node = graph.nodeOf(id);
      // Should a forward be lost, a copy of where it led stands in for it.
      if (node) this.#definitions.set(id, definitionOf(graph, node).with(0, id) as Definition);
    }
    this.#v2Entries = graph.v2Roots.flatMap(({ id, entries }) =>
      Array.from(entries as Map<string, Wire>, ([key, value]): V2Entry => [id, key, graph.resolve(value)]),
    );
    this.#keys = Array.from(graph.app.entries as Map<string, Wire>, ([key, value]) => ({
      key,
      value: graph.resolve(value),
      isPersisted: graph.persisted.has(key),
      isEnvironment: graph.environment.has(key),
      isSubscribed: held.has(key),
    }));
  }

  /** Puts everything into an empty graph. */
  restore(batch: Batch): void {
    this.#define(batch, [...this.#keys.map(({ value }) => value), ...this.#v2Entries.map(([, , value]) => value)]);
    this.#offer(batch, this.#keys);
    for (const entry of this.#v2Entries) batch.add([Op.Set, ...entry]);
  }

  /**
   * Offers what is still wanted to a graph that holds a hub's snapshot, with the objects that the context's own writes
   * have `attached`. A hub that has never had all of this state also gets the keys that it lacks. The disk has the last
   * word on what is persisted, unless it could not be read.
   */
  offerAgain(batch: Batch, attached: Id[], hubHasAll: boolean, isDiskUnread = false): void {
    const { graph } = batch;
    const wanted = this.#keys
      .map(({ key, value, isPersisted, ...rest }) => ({
        ...rest,
        key,
        value: graph.app.has(key) ? graph.app.entries.get(key) : value,
        isPersisted: isPersisted && !hubHasAll && (isDiskUnread || graph.saved.has(key)),
      }))
      .filter(
        ({ key, isSubscribed, isPersisted }) => isSubscribed || isPersisted || (!hubHasAll && !graph.app.has(key)),
      );
    const v2Offers = hubHasAll ? [] : this.#v2Offers(graph, isDiskUnread);
    const held = new Set(wanted.filter(({ isSubscribed }) => isSubscribed).map(({ key }) => key));
    const released = keysHeldBy(graph, this.#context).filter((key) => !held.has(key));
    this.#define(batch, [...attached, ...wanted.map(({ value }) => value), ...v2Offers.map((offer) => offer[3])]);
    this.#offer(batch, wanted);
    for (const offer of v2Offers) batch.add(offer);
    for (const key of released) batch.add([Op.Unsubscribe, key, this.#context]);
  }

  /** An object of AppStorageV2 is a default again, so that it stays valid if the new run has made another. */
  #v2Offers(graph: Graph, isDiskUnread: boolean): Extract<Operation, { 0: Op.Fill }>[] {
    return this.#v2Entries
      .filter(([root]) => (isDiskUnread || root !== graph.records.id) && root !== graph.damaged.id)
      .map(([root, key, value]) => {
        const family = isId(value) && !graph.nodeOf(value) ? familyOf(value) : '';
        return [Op.Fill, root, key, value, family, []];
      });
  }

  /** No more than is needed, since other contexts may have gone on changing an object that the hub has collected. */
  #define(batch: Batch, values: Wire[]): void {
    for (const value of values) {
      const definition = isId(value) && !batch.graph.nodeOf(value) && this.#definitions.get(value);
      if (!definition) continue;
      const [, kind, , contents] = definition;
      batch.define(definition);
      for (const [index, item] of contents.entries()) if (holdsValue(kind, index) && isId(item)) values.push(item);
    }
  }

  #offer(batch: Batch, keys: Leftover[]): void {
    for (const { key, value, isPersisted, isEnvironment, isSubscribed } of keys) {
      batch.add([Op.Default, key, value, this.#family]);
      if (isPersisted) batch.add([Op.Persist, key]);
      if (isEnvironment) batch.put(batch.graph.environment, key, true);
      if (isSubscribed) batch.add([Op.Subscribe, key, this.#context]);
    }
  }
}

/** Call while the batches are applied. */
export function attachedBy(graph: Graph, batches: Batch[]): Id[] {
  return batches.flatMap(({ operations }) => mentionsIn(graph, split(operations)).attached);
}
