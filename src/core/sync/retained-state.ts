import type { Id } from '../base/kinds.ts';
import { holdsValue } from '../base/kinds.ts';
import { unwrittenScopeOf } from '../graph/defaults.ts';
import { Graph } from '../graph/graph.ts';
import type { IdScope } from '../graph/id-scopes.ts';
import { idScopeOf, RETAINED } from '../graph/id-scopes.ts';
import { keysHeldBy } from '../graph/key-operations.ts';
import { mentionsIn } from '../graph/mentions.ts';
import type { Table } from '../graph/nodes.ts';
import type { Operations } from '../graph/operations.ts';
import { Op, split } from '../graph/operations.ts';
import { OPEN, Store, storeId } from '../graph/store.ts';
import { definitionOf, operationsToRebuild, reachableFrom } from '../graph/traverse.ts';
import { type Definition, isId, type Wire } from '../graph/wire.ts';
import type { LastMutationId } from '../protocol/mutation-ids.ts';
import { Batch } from './batch.ts';

/** What a hub has missed of the state that a context comes back with. */
export enum Missed {
  Nothing,
  /** The context had stopped the app, and another run has begun since. */
  EarlierRun,
  /** The context was late for a change of hub. */
  State,
  /** The same, and the hub cannot read the disk either. */
  StateAndDisk,
}

interface RetainedKey {
  table: Id;
  key: string;
  value: Wire;
  /** RETAINED, unless it is a default that nobody has written to. */
  idScope: IdScope;
}

interface RetainedV1Key extends RetainedKey {
  isPersisted: boolean;
  isEnvironment: boolean;
  isSubscribed: boolean;
}

/**
 * What a context had when it lost touch with the app. It goes on working with these values, but they are not its own
 * writes: when it returns they must neither replace newer values nor bring back what was deleted or erased meanwhile.
 */
export class RetainedState {
  readonly #keys: RetainedV1Key[];
  readonly #v2Entries: RetainedKey[];
  readonly #objectTypes: ReadonlyMap<Wire, Wire>;
  readonly #definitions = new Map<Id, Definition>();
  readonly #context: string;
  readonly #lastMutationIds: LastMutationId[];

  /** `lastMutationIds` cover the writes that `graph` includes. `loose` names objects to keep even if no key leads to them. */
  constructor(graph: Graph, context: string, lastMutationIds: LastMutationId[], loose: Id[] = []) {
    const held = new Set(keysHeldBy(graph, context));
    this.#context = context;
    this.#lastMutationIds = lastMutationIds;
    graph.restoreOrder();
    for (const id of reachableFrom(graph, [...graph.storedValues(), ...loose])) {
      const node = graph.nodeOf(id);
      // Should an alias be lost, a copy of where it led stands in for it.
      if (node) this.#definitions.set(id, definitionOf(graph, node).with(0, id) as Definition);
    }
    const entriesOf = (table: Table): RetainedKey[] =>
      Array.from(table.entries as Map<string, Wire>, ([key, value]) => ({
        table: table.id,
        key,
        value: graph.resolve(value),
        idScope: (table instanceof Store && unwrittenScopeOf(table, key)) || RETAINED,
      }));
    this.#objectTypes = new Map(graph.stores.appStorageV2.opened.entries);
    this.#v2Entries = v2Tables(graph).flatMap(entriesOf);
    this.#keys = entriesOf(graph.stores.appStorage).map((entry) => ({
      ...entry,
      isPersisted: graph.isPersisted(entry.key),
      isEnvironment: graph.stores.environment.opened.has(entry.key),
      isSubscribed: held.has(entry.key),
    }));
  }

  /** The operations that rebuild this state by itself, with nothing that belongs to other contexts or to the hub. */
  snapshot(): Operations {
    const batch = new Batch(new Graph());
    this.#resubmitTo(batch, Missed.StateAndDisk);
    for (const { table, key, value } of this.#v2Entries) {
      if (table === storeId('damaged')) batch.add([Op.Set, table, key, value]);
    }
    return operationsToRebuild(batch.graph);
  }

  /**
   * Gives an undone batch for `graph`, which holds a hub's snapshot. The batch renews the context's subscriptions, and
   * defines the objects that its pending writes have `attached` and the hub has collected. A hub that has missed
   * something also gets the keys that it lacks, or has only a default for.
   */
  resubmit(graph: Graph, attached: Id[], missed: Missed): Batch {
    const batch = new Batch(graph);
    this.#define(batch, attached);
    this.#resubmitTo(batch, missed);
    batch.undo();
    return batch;
  }

  #resubmitTo(batch: Batch, missed: Missed): void {
    const released = new Set(keysHeldBy(batch.graph, this.#context));
    for (const retainedKey of this.#keys) {
      this.#resubmitKey(batch, retainedKey, missed);
      if (retainedKey.isSubscribed) released.delete(retainedKey.key);
    }
    for (const key of released) batch.add([Op.Unsubscribe, key, this.#context]);
    if (missed === Missed.Nothing) return;
    for (const retainedKey of this.#v2Entries) this.#resubmitV2Key(batch, retainedKey, missed);
  }

  /** The disk decides whether a key stays persisted, unless it cannot be read: a key that it lacks may have been erased. */
  #resubmitKey(batch: Batch, retainedKey: RetainedV1Key, missed: Missed): void {
    const { appStorage: app, persistentStorage: saved } = batch.graph.stores;
    const { key, value, idScope, isPersisted, isSubscribed } = retainedKey;
    const isDiskUnread = missed === Missed.StateAndDisk;
    const staysPersisted = isPersisted && missed !== Missed.Nothing && (isDiskUnread || saved.has(key));
    const isLacking = !app.has(key);
    const beatsDefaults = isDiskUnread || (missed === Missed.State && !isPersisted);
    if (beatsDefaults && (isLacking || this.#meetsNewDefault(batch.graph, retainedKey))) {
      this.#bring(batch, value);
      batch.add([Op.Resubmit, app.id, key, value, idScope]);
    } else if (isSubscribed || staysPersisted || (isLacking && missed !== Missed.Nothing)) {
      if (isLacking) this.#bring(batch, value);
      batch.add([Op.Default, app.id, key, isLacking ? value : app.entries.get(key), RETAINED, []]);
    } else {
      return;
    }
    this.#hold(batch, retainedKey, staysPersisted);
  }

  /** If the object does not win, it loses as a default does, so that it stays valid and takes the winner's data. */
  #resubmitV2Key(batch: Batch, retainedKey: RetainedKey, missed: Missed): void {
    const { graph } = batch;
    const { key, value, idScope } = retainedKey;
    const table = graph.nodes.get(retainedKey.table) as Table;
    if (table === graph.stores.damaged || (table === graph.stores.persistenceV2 && missed !== Missed.StateAndDisk))
      return;
    const losesAs = isId(value) && !graph.nodeOf(value) ? idScopeOf(value) : '';
    if (graph.dataStores.includes(table as Store)) {
      // A key that has been connected with another class since cannot take this object.
      const isOfSameType =
        table !== graph.stores.appStorageV2 || graph.stores.appStorageV2.opened.get(key) === this.#objectTypes.get(key);
      const wins =
        !table.has(key) || (missed !== Missed.EarlierRun && isOfSameType && this.#meetsNewDefault(graph, retainedKey));
      if (wins || !graph.nodeOf(value)) this.#bring(batch, value);
      if (wins) batch.add([Op.Resubmit, table.id, key, value, idScope]);
    }
    batch.add([Op.Default, table.id, key, value, losesAs, []]);
  }

  /** Whether the key now holds a default that nobody has written to, and that is no part of these retained state. */
  #meetsNewDefault(graph: Graph, { table: id, key, idScope }: RetainedKey): boolean {
    const table = graph.nodes.get(id) as Store;
    const theirs = unwrittenScopeOf(table, key);
    return theirs !== undefined && theirs !== idScope && !this.#definitions.has(table.get(key) as Id);
  }

  /** Makes the key persisted, and subscribed to, as it was. */
  #hold(batch: Batch, { key, isEnvironment, isSubscribed }: RetainedV1Key, isPersisted: boolean): void {
    if (isPersisted) batch.add([Op.Persist, storeId('appStorage'), key]);
    if (isEnvironment) batch.put(batch.graph.stores.environment.opened, key, OPEN);
    if (isSubscribed) batch.add([Op.Subscribe, key, this.#context]);
  }

  /** Data never goes to a hub without its last mutation ids. Otherwise a write that it includes could be applied once more. */
  #bring(batch: Batch, value: Wire): void {
    batch.includes = this.#lastMutationIds;
    this.#define(batch, [value]);
  }

  /** No more than is needed, since other contexts may have gone on changing an object that the hub has collected. */
  #define(batch: Batch, values: Wire[]): void {
    const queue = [...values];
    for (const value of queue) {
      const definition = isId(value) && !batch.graph.nodeOf(value) && this.#definitions.get(value);
      if (!definition) continue;
      const [, kind, , contents] = definition;
      batch.includes = this.#lastMutationIds;
      batch.define(definition);
      for (const [index, item] of contents.entries()) if (holdsValue(kind, index) && isId(item)) queue.push(item);
    }
  }
}

/** Call while the batches are applied. */
export function attachedBy(graph: Graph, batches: Batch[]): Id[] {
  return batches.flatMap(({ operations }) => mentionsIn(graph, split(operations)).attached);
}

export function v2Tables({ stores: { appStorageV2, persistenceV2, damaged } }: Graph): Table[] {
  return [appStorageV2, appStorageV2.opened, persistenceV2, damaged, persistenceV2.opened];
}
