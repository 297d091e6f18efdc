import type { Graph } from '../model/graph.ts';
import { keysHeldBy } from '../model/key-operations.ts';
import { mentionsIn } from '../model/mentions.ts';
import type { Table } from '../model/nodes.ts';
import { type Family, familyOf, KEPT, Op, split } from '../model/operations.ts';
import { definitionOf, reachableFrom } from '../model/traverse.ts';
import { unwrittenFamily } from '../model/unwritten.ts';
import type { Receipt } from '../protocol/receipts.ts';
import { type Definition, holdsValue, type Id, isId, type Wire } from '../values/wire.ts';
import type { Batch } from './batch.ts';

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

interface Leftover {
  table: Id;
  key: string;
  value: Wire;
  /** KEPT, unless it is a default that nobody has written to. */
  family: Family;
}

interface KeyLeftover extends Leftover {
  isPersisted: boolean;
  isEnvironment: boolean;
  isSubscribed: boolean;
}

/**
 * What a context had when it lost touch with the app. It goes on working with these values, but they are not its own
 * writes: when it returns they must neither replace newer values nor bring back what was deleted or erased meanwhile.
 */
export class Leftovers {
  readonly #keys: KeyLeftover[];
  readonly #v2Entries: Leftover[];
  readonly #objectTypes: ReadonlyMap<Wire, Wire>;
  readonly #definitions = new Map<Id, Definition>();
  readonly #context: string;
  readonly #receipts: Receipt[];

  /** `receipts` cover the writes that `graph` includes. `loose` names objects to keep even if no key leads to them. */
  constructor(graph: Graph, context: string, receipts: Receipt[], loose: Id[] = []) {
    const held = new Set(keysHeldBy(graph, context));
    this.#context = context;
    this.#receipts = receipts;
    graph.restoreOrder();
    for (const id of reachableFrom(graph, [...graph.storedValues(), ...loose])) {
      const node = graph.nodeOf(id);
      // Should a forward be lost, a copy of where it led stands in for it.
      if (node) this.#definitions.set(id, definitionOf(graph, node).with(0, id) as Definition);
    }
    const entriesOf = (table: Table): Leftover[] =>
      Array.from(table.entries as Map<string, Wire>, ([key, value]) => ({
        table: table.id,
        key,
        value: graph.resolve(value),
        family: unwrittenFamily(graph, { table, key }) ?? KEPT,
      }));
    this.#objectTypes = new Map(graph.objectTypes.entries);
    this.#v2Entries = graph.v2Roots.flatMap(entriesOf);
    this.#keys = entriesOf(graph.app).map((entry) => ({
      ...entry,
      isPersisted: graph.persisted.has(entry.key),
      isEnvironment: graph.environment.has(entry.key),
      isSubscribed: held.has(entry.key),
    }));
  }

  /** Puts everything into an empty graph. */
  restore(batch: Batch): void {
    this.#define(
      batch,
      [...this.#keys, ...this.#v2Entries].map(({ value }) => value),
    );
    for (const leftover of this.#keys) {
      batch.add([Op.Default, leftover.key, leftover.value, KEPT]);
      this.#hold(batch, leftover, leftover.isPersisted);
    }
    for (const { table, key, value } of this.#v2Entries) batch.add([Op.Set, table, key, value]);
  }

  /**
   * Offers what is still wanted to a graph that holds a hub's snapshot, with the objects that the context's own writes
   * have `attached`. A hub that has missed something also gets the keys that it lacks, or has only a default for.
   *
   * The disk has the last word on what is persisted, unless it cannot be read: a key that it lacks may have been erased.
   */
  offerAgain(batch: Batch, attached: Id[], missed: Missed): void {
    const { graph } = batch;
    const released = new Set(keysHeldBy(graph, this.#context));
    this.#define(batch, attached);
    for (const leftover of this.#keys) {
      this.#offerKey(batch, leftover, missed);
      if (leftover.isSubscribed) released.delete(leftover.key);
    }
    for (const key of released) batch.add([Op.Unsubscribe, key, this.#context]);
    if (missed !== Missed.Nothing) for (const leftover of this.#v2Entries) this.#offerV2Entry(batch, leftover, missed);
  }

  #offerKey(batch: Batch, leftover: KeyLeftover, missed: Missed): void {
    const { app, saved } = batch.graph;
    const { key, value, family, isPersisted, isSubscribed } = leftover;
    const isDiskUnread = missed === Missed.StateAndDisk;
    const staysPersisted = isPersisted && missed !== Missed.Nothing && (isDiskUnread || saved.has(key));
    const isLacking = !app.has(key);
    const beatsDefaults = isDiskUnread || (missed === Missed.State && !isPersisted);
    if (beatsDefaults && (isLacking || this.#meetsNewDefault(batch.graph, leftover))) {
      this.#bring(batch, value);
      batch.add([Op.Restore, app.id, key, value, family]);
    } else if (isSubscribed || staysPersisted || (isLacking && missed !== Missed.Nothing)) {
      if (isLacking) this.#bring(batch, value);
      batch.add([Op.Default, key, isLacking ? value : app.entries.get(key), KEPT]);
    } else {
      return;
    }
    this.#hold(batch, leftover, staysPersisted);
  }

  /** If the object does not win, it loses as a default does, so that it stays valid and takes the winner's data. */
  #offerV2Entry(batch: Batch, leftover: Leftover, missed: Missed): void {
    const { graph } = batch;
    const { key, value, family } = leftover;
    const table = graph.nodes.get(leftover.table) as Table;
    if (table === graph.damaged || (table === graph.records && missed !== Missed.StateAndDisk)) return;
    const losesAs = isId(value) && !graph.nodeOf(value) ? familyOf(value) : '';
    if (graph.stores.includes(table)) {
      // A key that has been connected with another class since cannot take this object.
      const isOfSameType = table !== graph.objects || graph.objectTypes.get(key) === this.#objectTypes.get(key);
      const wins =
        !table.has(key) || (missed !== Missed.EarlierRun && isOfSameType && this.#meetsNewDefault(graph, leftover));
      if (wins || !graph.nodeOf(value)) this.#bring(batch, value);
      if (wins) batch.add([Op.Restore, table.id, key, value, family]);
    }
    batch.add([Op.Fill, table.id, key, value, losesAs, []]);
  }

  /** Whether the key now holds a default that nobody has written to, and that is no part of these leftovers. */
  #meetsNewDefault(graph: Graph, { table: id, key, family }: Leftover): boolean {
    const table = graph.nodes.get(id) as Table;
    const theirs = unwrittenFamily(graph, { table, key });
    return theirs !== undefined && theirs !== family && !this.#definitions.has(table.get(key) as Id);
  }

  /** Makes the key persisted, and subscribed to, as it was. */
  #hold(batch: Batch, { key, isEnvironment, isSubscribed }: KeyLeftover, isPersisted: boolean): void {
    if (isPersisted) batch.add([Op.Persist, key]);
    if (isEnvironment) batch.put(batch.graph.environment, key, true);
    if (isSubscribed) batch.add([Op.Subscribe, key, this.#context]);
  }

  /** Data never goes to a hub without its receipts. Otherwise a write that it includes could be applied once more. */
  #bring(batch: Batch, value: Wire): void {
    batch.includes = this.#receipts;
    this.#define(batch, [value]);
  }

  /** No more than is needed, since other contexts may have gone on changing an object that the hub has collected. */
  #define(batch: Batch, values: Wire[]): void {
    const queue = [...values];
    for (const value of queue) {
      const definition = isId(value) && !batch.graph.nodeOf(value) && this.#definitions.get(value);
      if (!definition) continue;
      const [, kind, , contents] = definition;
      batch.includes = this.#receipts;
      batch.define(definition);
      for (const [index, item] of contents.entries()) if (holdsValue(kind, index) && isId(item)) queue.push(item);
    }
  }
}

/** Call while the batches are applied. */
export function attachedBy(graph: Graph, batches: Batch[]): Id[] {
  return batches.flatMap(({ operations }) => mentionsIn(graph, split(operations)).attached);
}
