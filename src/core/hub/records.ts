import type { Graph } from '../model/graph.ts';
import { definitionsUnder, reachableFrom } from '../model/traverse.ts';
import { ABSENT, type Absent } from '../values/identity.ts';
import type { Id, Wire } from '../values/wire.ts';
import { appKeyOf, diskKeyOf, FORMAT_KEY, FORMAT_VERSION, type StoredRecord, valueToSave } from './stored-format.ts';

export interface DiskChanges {
  keys: string[];
  puts: [string, unknown][];
  deletes: string[];
}

/** Knows which objects each record on disk holds, and so which records a change puts out of date. Keys are the disk's. */
export class Records {
  readonly #graph: Graph;
  /** The value of each record, and the objects under it, as of its last write. */
  readonly #written = new Map<string, { value: Wire; ids: Id[] }>();
  readonly #keysByNode = new Map<Id, Set<string>>();
  /** Keys to look at. Those with `true` must be written even if they still have the value that they had. */
  readonly #stale = new Map<string, boolean>();
  /** Records of PersistenceV2 with changes that nobody has asked to save, and if it is known what they hold now. */
  readonly #drifted = new Map<string, Set<Id> | undefined>();

  constructor(graph: Graph) {
    this.#graph = graph;
    const props = Array.from(graph.saved.entries.keys(), (key) => diskKeyOf(key as string));
    for (const key of [...props, ...graph.records.entries.keys()] as string[]) {
      const value = valueToSave(graph, key) as Wire;
      this.#remember(key, value, [...reachableFrom(graph, [value])]);
    }
  }

  get hasStale(): boolean {
    return this.#stale.size > 0;
  }

  /** `mayAttach` is false if the change is known to add no reference. Returns whether it makes a record stale. */
  nodeChanging(id: Id, mayAttach: boolean): boolean {
    let makesStale = false;
    for (const key of this.#keysByNode.get(id) ?? []) {
      const isProp = appKeyOf(key) !== undefined;
      if (isProp) this.markStale(key, true);
      else if (!this.#drifted.has(key)) this.#drifted.set(key, undefined);
      makesStale ||= isProp;
    }
    if (mayAttach) for (const [key, ids] of this.#drifted) if (ids?.has(id)) this.#drifted.set(key, undefined);
    return makesStale;
  }

  /** Makes stale the drifted records that hold the node, and returns whether there were any. Call between batches. */
  saveHoldersOf(id: Id): boolean {
    const holders = [...this.#drifted.keys()].filter(
      (key) => this.#keysByNode.get(id)?.has(key) || this.#stale.get(key) || this.#heldNow(key).has(id),
    );
    for (const key of holders) this.markStale(key, true);
    return holders.length > 0;
  }

  markStale(key: string, forSure: boolean): void {
    if (forSure || !this.#stale.has(key)) this.#stale.set(key, forSure);
  }

  markAllStale(): void {
    for (const key of this.#written.keys()) this.markStale(key, true);
  }

  /** What has to be written now. If that fails, the keys must be marked stale again. */
  takeChanges(): DiskChanges {
    const changes: DiskChanges = { keys: [], puts: [], deletes: [] };
    const graph = this.#graph;
    for (const [key, forSure] of this.#stale) {
      this.#stale.delete(key);
      const value = valueToSave(graph, key);
      const written = this.#written.get(key);
      if (!forSure && Object.is(value, written ? written.value : ABSENT)) continue;
      changes.keys.push(key);
      this.#drifted.delete(key);
      const objects = value === ABSENT ? [] : definitionsUnder(graph, value);
      if (value === ABSENT) changes.deletes.push(key);
      else changes.puts.push([key, [graph.resolve(value), ...objects] satisfies StoredRecord]);
      const ids = objects.map(([id]) => id);
      this.#remember(key, value, ids);
      if (this.#drifted.size) this.#includeSharers(ids);
    }
    if (changes.puts.length) changes.puts.push([FORMAT_KEY, FORMAT_VERSION]);
    return changes;
  }

  /** Records that share an object must agree on it, or a stale copy might be the one that is loaded. */
  #includeSharers(ids: Id[]): void {
    for (const id of ids) {
      for (const key of this.#keysByNode.get(id) ?? []) if (this.#drifted.has(key)) this.markStale(key, true);
    }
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
