import { ABSENT, type Absent } from '../../base/identity.ts';
import type { Id } from '../../base/kinds.ts';
import type { Graph } from '../../graph/graph.ts';
import { parsePropName } from '../../graph/record-names.ts';
import { recordNames, valueToSave } from '../../graph/saved-values.ts';
import { reachableFrom, standalone } from '../../graph/traverse.ts';
import { type Definition, isId, type Wire } from '../../graph/wire.ts';
import type { Sequence } from '../../protocol/messages.ts';
import type { LargeStorage, RecordChange, RecordIndex, Taken } from './large-storage.ts';
import type { StoredRecord } from './stored-format.ts';
import { Ties } from './ties.ts';

/**
 * Knows which objects each record on disk holds, and so which records a change puts out of date. A key here is the name
 * of a record.
 *
 * A stale record is due to be written. A drifted one is a PersistenceV2 record whose objects have changed in a way that
 * does not save by itself. It becomes stale when a save is requested.
 */
export class Records implements RecordIndex {
  /** Set once the app has much data. */
  large: LargeStorage | undefined;
  readonly #graph: Graph;
  /** The value of each record as of its last write. */
  readonly #written = new Map<string, Wire>();
  /** The objects in each record's rows. Those of a large record may include some that it no longer refers to. */
  readonly #idsByKey = new Map<string, Set<Id>>();
  /** The same by object. The arrays never change, so that the objects of one record can share one. */
  readonly #keysByNode = new Map<Id, readonly string[]>();
  /**
   * The stale records. `true` forces a write, and `false` writes only if the key's value differs from the saved one.
   */
  readonly #stale = new Map<string, boolean>();
  /** The drifted records, each with a cache of the objects that it holds now. */
  readonly #drifted = new Map<string, Set<Id> | undefined>();
  readonly #ties = new Ties();
  /** The keys that have been marked stale since the last `endBatch`. */
  readonly #marked: string[] = [];
  #isIndexed = false;

  constructor(graph: Graph, large: LargeStorage | undefined) {
    this.#graph = graph;
    this.large = large;
    for (const key of recordNames(graph)) {
      if (!graph.stores.damaged.has(key)) this.#written.set(key, valueToSave(graph, key) as Wire);
    }
  }

  /** Finds the objects of each record. That visits all of them, so it waits until the first is about to change. */
  index(): void {
    if (this.#isIndexed) return;
    this.#isIndexed = true;
    for (const [key, value] of this.#written)
      if (isId(value)) this.#remember(key, value, reachableFrom(this.#graph, [value]));
    if (this.large) this.useLargeStorage(this.large);
  }

  useLargeStorage(large: LargeStorage): void {
    this.index();
    // The disk also has the damaged records, and those whose erasure has yet to be written.
    const unwritten = [...this.#stale.keys()].filter((key) => this.#stale.get(key));
    const keys = new Set([...this.#written.keys(), ...this.#graph.stores.damaged.names(), ...unwritten]);
    large.follow(
      this.#graph,
      Array.from(keys, (key) => [key, this.#idsByKey.get(key)]),
      this,
    );
    this.large = large;
  }

  holdersOf(id: Id): readonly string[] {
    return this.#keysByNode.get(id) ?? [];
  }

  release(key: string, id: Id): void {
    const others = this.holdersOf(id).filter((each) => each !== key);
    if (others.length) this.#keysByNode.set(id, others);
    else this.#keysByNode.delete(id);
    this.#idsByKey.get(key)?.delete(id);
  }

  /** The hub is about to collect these objects. That changes no record, since none refers to them any more. */
  collecting(ids: Id[]): void {
    this.index();
    this.large?.collecting(ids);
    for (const id of ids) for (const key of this.holdersOf(id)) this.release(key, id);
  }

  get hasStale(): boolean {
    return this.#stale.size > 0;
  }

  /** `mayAttach` is false if the change is known to add no reference. Returns whether it makes a record stale. */
  nodeChanging(id: Id, mayAttach: boolean): boolean {
    this.index();
    this.large?.nodeChanging(id);
    let makesStale = false;
    for (const key of this.holdersOf(id)) {
      const isProp = parsePropName(key) !== undefined;
      if (isProp) this.markStale(key, true);
      else if (!this.#drifted.has(key)) this.#drifted.set(key, undefined);
      makesStale ||= isProp;
    }
    if (mayAttach) for (const [key, ids] of this.#drifted) if (ids?.has(id)) this.#drifted.set(key, undefined);
    return makesStale;
  }

  /**
   * Marks the drifted records that hold the node as stale, and returns whether there were any. Call between batches.
   */
  saveHoldersOf(id: Id): boolean {
    const holders = [...this.#drifted.keys()].filter(
      (key) => this.#idsByKey.get(key)?.has(id) || this.#stale.get(key) || this.#heldNow(key).has(id),
    );
    for (const key of holders) this.markStale(key, true);
    return holders.length > 0;
  }

  /** Keys that are marked before the same `endBatch` are written all together or not at all. */
  markStale(key: string, forSure: boolean): void {
    if (forSure || !this.#stale.has(key)) this.#stale.set(key, forSure);
    this.#ties.add(key);
    if (this.#marked.at(-1) !== key) this.#marked.push(key);
  }

  /** Returns whether a key that has been marked since the last call does need writing. */
  endBatch(): boolean {
    this.#ties.cut();
    return this.#marked.splice(0).some((key) => this.#needsWriting(key));
  }

  markTogether(keys: string[]): void {
    for (const key of keys) this.markStale(key, true);
    this.endBatch();
  }

  /** For a database that has been emptied. */
  markAllStale(): void {
    this.index();
    this.large?.forgetDisk();
    for (const key of this.#written.keys()) this.markTogether([key]);
  }

  /**
   * Takes all that is due, in groups that may be written separately. The caller marks those that fail as stale again.
   */
  takeChanges(sequence: Sequence): RecordChange[][] {
    const changes: RecordChange[] = [];
    for (const key of this.#stale.keys()) {
      const needsWriting = this.#needsWriting(key);
      this.#stale.delete(key);
      if (!needsWriting) continue;
      this.index();
      const value = valueToSave(this.#graph, key);
      this.#drifted.delete(key);
      const { change, appends, added, changed } =
        this.large?.take(key, value, sequence) ?? this.#whole(key, value, sequence);
      changes.push(change);
      this.#remember(key, value, added, appends);
      if (this.#drifted.size) this.#includeSharers(key, changed);
    }
    return this.#ties.take(changes, ([key]) => key);
  }

  #whole(key: string, value: Wire | Absent, sequence: Sequence): Taken {
    const data = value === ABSENT ? undefined : standalone(this.#graph, value);
    const record: StoredRecord | undefined = data && [...data, sequence];
    const ids = ((data?.slice(1) ?? []) as Definition[]).map(([id]) => id);
    return { change: [key, record], appends: false, added: ids, changed: ids };
  }

  #needsWriting(key: string): boolean {
    const written = this.#written.has(key) ? this.#written.get(key) : ABSENT;
    return this.#stale.get(key) || !Object.is(valueToSave(this.#graph, key), written);
  }

  /**
   * Also writes the drifted records that share an object with `written`. Otherwise an old copy might be loaded later.
   */
  #includeSharers(written: string, ids: Iterable<Id>): void {
    this.#ties.add(written);
    for (const id of ids) {
      for (const key of this.holdersOf(id)) if (this.#drifted.has(key)) this.markStale(key, true);
    }
    this.endBatch();
  }

  #heldNow(key: string): Set<Id> {
    const ids = this.#drifted.get(key) ?? reachableFrom(this.#graph, [valueToSave(this.#graph, key) as Wire]);
    this.#drifted.set(key, ids);
    return ids;
  }

  #remember(key: string, value: Wire | Absent, added: Iterable<Id>, keepsOld = false): void {
    if (value === ABSENT) this.#written.delete(key);
    else this.#written.set(key, value);
    for (const id of (!keepsOld && this.#idsByKey.get(key)) || []) this.release(key, id);
    if (!keepsOld) this.#idsByKey.delete(key);
    if (!isId(value)) return;
    const [ids, alone] = [this.#idsByKey.get(key) ?? new Set<Id>(), [key]];
    this.#idsByKey.set(key, ids);
    for (const id of added) {
      const holders = this.#keysByNode.get(id);
      if (!holders?.includes(key)) this.#keysByNode.set(id, holders ? [...holders, key] : alone);
      ids.add(id);
    }
  }
}
