import { ABSENT, type Absent } from '../../base/identity.ts';
import type { Id } from '../../base/kinds.ts';
import type { Graph } from '../../graph/graph.ts';
import { parsePropName } from '../../graph/record-names.ts';
import { reachableFrom, standalone } from '../../graph/traverse.ts';
import type { Definition, Wire } from '../../graph/wire.ts';
import type { Sequence } from '../../protocol/messages.ts';
import { recordNames, type StoredRecord, valueToSave } from './stored-format.ts';
import { Ties } from './ties.ts';

/** The new contents of a record. Undefined erases the record. */
export type RecordChange = [key: string, record: StoredRecord | undefined];

/**
 * Knows which objects each record on disk holds, and so which records a change puts out of date. A key here is the name
 * of a record.
 *
 * A stale record is due to be written. A drifted one is a PersistenceV2 record whose objects have changed in a way that
 * does not save by itself. It becomes stale when a save is requested.
 */
export class Records {
  readonly #graph: Graph;
  /** The value of each record, and the objects under it, as of its last write. */
  readonly #written = new Map<string, { value: Wire; ids: Id[] }>();
  readonly #keysByNode = new Map<Id, Set<string>>();
  /**
   * The stale records. `true` forces a write, and `false` writes only if the key's value differs from the saved one.
   */
  readonly #stale = new Map<string, boolean>();
  /** The drifted records, each with a cache of the objects that it holds now. */
  readonly #drifted = new Map<string, Set<Id> | undefined>();
  readonly #ties = new Ties();
  /** The keys that have been marked stale since the last `endBatch`. */
  readonly #marked: string[] = [];

  constructor(graph: Graph) {
    this.#graph = graph;
    for (const key of recordNames(graph)) {
      const value = valueToSave(graph, key) as Wire;
      if (!graph.stores.damaged.has(key)) this.#remember(key, value, [...reachableFrom(graph, [value])]);
    }
  }

  get hasStale(): boolean {
    return this.#stale.size > 0;
  }

  /** `mayAttach` is false if the change is known to add no reference. Returns whether it makes a record stale. */
  nodeChanging(id: Id, mayAttach: boolean): boolean {
    let makesStale = false;
    for (const key of this.#keysByNode.get(id) ?? []) {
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
      (key) => this.#keysByNode.get(id)?.has(key) || this.#stale.get(key) || this.#heldNow(key).has(id),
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

  markAllStale(): void {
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
      const value = valueToSave(this.#graph, key);
      this.#drifted.delete(key);
      const data = value === ABSENT ? undefined : standalone(this.#graph, value);
      changes.push([key, data && [...data, sequence]]);
      const ids = ((data?.slice(1) ?? []) as Definition[]).map(([id]) => id);
      this.#remember(key, value, ids);
      if (this.#drifted.size) this.#includeSharers(key, ids);
    }
    return this.#ties.take(changes, ([key]) => key);
  }

  #needsWriting(key: string): boolean {
    const written = this.#written.get(key);
    return this.#stale.get(key) || !Object.is(valueToSave(this.#graph, key), written ? written.value : ABSENT);
  }

  /**
   * Also writes the drifted records that share an object with `written`. Otherwise an old copy might be loaded later.
   */
  #includeSharers(written: string, ids: Id[]): void {
    this.#ties.add(written);
    for (const id of ids) {
      for (const key of this.#keysByNode.get(id) ?? []) if (this.#drifted.has(key)) this.markStale(key, true);
    }
    this.endBatch();
  }

  #heldNow(key: string): Set<Id> {
    const ids = this.#drifted.get(key) ?? reachableFrom(this.#graph, [valueToSave(this.#graph, key) as Wire]);
    this.#drifted.set(key, ids);
    return ids;
  }

  #remember(key: string, value: Wire | Absent, ids: Id[]): void {
    for (const id of this.#written.get(key)?.ids ?? []) {
      const keys = this.#keysByNode.get(id);
      if (keys?.delete(key) && !keys.size) this.#keysByNode.delete(id);
    }
    for (const id of ids) this.#keysByNode.set(id, (this.#keysByNode.get(id) ?? new Set<string>()).add(key));
    if (value === ABSENT) this.#written.delete(key);
    else this.#written.set(key, { value, ids });
  }
}
