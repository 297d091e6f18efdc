import type { Id } from '../base/kinds.ts';
import { unwrittenScopeOf } from '../graph/defaults.ts';
import { Graph } from '../graph/graph.ts';
import { idScopeOf, RETAINED } from '../graph/id-scopes.ts';
import { keysHeldBy } from '../graph/key-operations.ts';
import { Op } from '../graph/operations.ts';
import type { StoreName } from '../graph/policies.ts';
import { OPEN, storeId } from '../graph/store.ts';
import { definitionOf, reachableFrom } from '../graph/traverse.ts';
import { type Definition, isId, type Wire } from '../graph/wire.ts';
import { Batch } from './batch.ts';

/** What a hub has missed of the state that a context has retained. */
export enum Missed {
  Nothing,
  /** The context had stopped the app, and another run of the app has begun since. */
  EarlierRun,
  /** The context was late for a change of hub. */
  State,
  /** The same, and the hub cannot read the disk either. */
  StateAndDisk,
}

/**
 * What a context sends ahead of its pending writes when it joins a hub with a state that it has retained. That state is
 * not the context's own work, so it must neither replace newer values nor bring back what was erased meanwhile.
 *
 * The batch always renews the context's subscriptions, and with them their keys.
 * A hub that has missed something also gets the other keys that it lacks, or has only a default for.
 */
export class Resubmission {
  /** Applied to the hub's graph. */
  readonly batch: Batch;
  /** Whether it holds retained data, which must not be sent without the last mutation ids that cover it. */
  hasData = false;
  readonly #retained: Graph;
  readonly #hub: Graph;
  readonly #missed: Missed;
  #retainedIds: Set<Id> | undefined;

  /** `context` is the id under which `retained` has the context's subscriptions. */
  constructor(retained: Graph, hub: Graph, context: string, missed: Missed) {
    this.batch = new Batch(hub);
    this.#retained = retained;
    this.#hub = hub;
    this.#missed = missed;
    retained.restoreOrder();

    const subscribed = new Set(keysHeldBy(retained, context));
    const released = keysHeldBy(hub, context).filter((key) => !subscribed.has(key));
    for (const key of retained.stores.appStorage.names())
      this.#addV1Key(key, subscribed.has(key) ? context : undefined);
    for (const key of released) this.batch.add([Op.Unsubscribe, key, context]);
    if (missed === Missed.Nothing) return;

    const { appStorageV2, persistenceV2 } = retained.stores;
    for (const key of appStorageV2.names()) this.#addV2Key('appStorageV2', key);
    // If the disk can be read, a record that the hub lacks has been erased.
    if (missed === Missed.StateAndDisk) for (const name of persistenceV2.names()) this.#addV2Key('persistenceV2', name);
    for (const { id, entries } of [appStorageV2.opened, persistenceV2.opened]) {
      for (const [key, type] of entries) this.batch.add([Op.Default, id, key as string, type, '', []]);
    }
  }

  /** Defines the objects under `values` that the hub lacks. Those that it has may have changed since, and stay. */
  define(values: Wire[]): void {
    const queue = [...values];
    for (const value of queue) {
      const node = !this.#hub.nodeOf(value) && this.#retained.nodeOf(value);
      if (!node) continue;
      // If `value` is an alias that the hub lacks, a copy of the object that it led to stands in for it.
      const definition = definitionOf(this.#retained, node).with(0, value as Id) as Definition;
      this.hasData = true;
      this.batch.define(definition);
      node.forEachReference((id) => queue.push(this.#retained.resolve(id)));
    }
  }

  #addV1Key(key: string, subscriber: string | undefined): void {
    const { appStorage, persistentStorage, environment } = this.#hub.stores;
    const wasPersisted = this.#retained.isPersisted(key);
    const hasMissed = this.#missed !== Missed.Nothing;
    const isDiskUnread = this.#missed === Missed.StateAndDisk;
    // The disk decides whether a key stays persisted, since a key that it lacks may have been erased.
    const staysPersisted = wasPersisted && hasMissed && (isDiskUnread || persistentStorage.has(key));
    const beatsDefaults = isDiskUnread || (this.#missed === Missed.State && !wasPersisted);
    const isLacking = !appStorage.has(key);
    if (beatsDefaults && (isLacking || this.#meetsNewDefault('appStorage', key))) {
      this.#resubmit('appStorage', key);
    } else if (subscriber || staysPersisted || (isLacking && hasMissed)) {
      const value = isLacking ? this.#includeValue('appStorage', key) : (appStorage.get(key) as Wire);
      this.batch.add([Op.Default, appStorage.id, key, value, RETAINED, []]);
    } else {
      return;
    }
    if (staysPersisted) this.batch.add([Op.Persist, appStorage.id, key]);
    if (this.#retained.stores.environment.opened.has(key)) this.batch.put(environment.opened, key, OPEN);
    if (subscriber) this.batch.add([Op.Subscribe, key, subscriber]);
  }

  /** An object that does not win loses as a default does, so that it stays valid and takes the winner's data. */
  #addV2Key(name: StoreName, key: string): void {
    const [ours, theirs] = [this.#retained.stores[name], this.#hub.stores[name]];
    const value = this.#retained.resolve(ours.get(key) as Wire);
    const isUnknown = isId(value) && !this.#hub.nodeOf(value);
    // A key that has been connected with another class since cannot take this object.
    const mayReplace = this.#missed !== Missed.EarlierRun && theirs.opened.get(key) === ours.opened.get(key);
    if (!theirs.has(key) || (mayReplace && this.#meetsNewDefault(name, key))) this.#resubmit(name, key);
    else if (isUnknown) this.#includeValue(name, key);
    this.batch.add([Op.Default, theirs.id, key, value, isUnknown ? idScopeOf(value) : '', []]);
  }

  /** Whether the hub's key holds a default that nobody has written to, and that the retained state does not have. */
  #meetsNewDefault(name: StoreName, key: string): boolean {
    const store = this.#hub.stores[name];
    const scope = unwrittenScopeOf(store, key);
    if (scope === undefined || scope === unwrittenScopeOf(this.#retained.stores[name], key)) return false;
    this.#retainedIds ??= reachableFrom(this.#retained, this.#retained.storedValues());
    return !this.#retainedIds.has(store.get(key) as Id);
  }

  #resubmit(name: StoreName, key: string): void {
    const scope = unwrittenScopeOf(this.#retained.stores[name], key) ?? RETAINED;
    this.batch.add([Op.Resubmit, storeId(name), key, this.#includeValue(name, key), scope]);
  }

  /** Returns the key's retained value, having defined its objects. */
  #includeValue(name: StoreName, key: string): Wire {
    const value = this.#retained.resolve(this.#retained.stores[name].get(key) as Wire);
    this.hasData = true;
    this.define([value]);
    return value;
  }
}

/** A copy of what the context goes on with after leaving an app. It has nothing of other contexts' or of the hub's. */
export function retainedState(graph: Graph, context: string): Graph {
  const retained = new Graph();
  // An empty graph has missed everything, so resubmitting to it copies all the keys.
  new Resubmission(graph, retained, context, Missed.StateAndDisk);
  for (const name of graph.stores.damaged.names()) retained.stores.damaged.put(name, true);
  return retained;
}
