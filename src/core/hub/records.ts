import type { Graph } from '../model/graph.ts';
import { definitionsUnder, reachableFrom } from '../model/traverse.ts';
import { ABSENT, type Absent } from '../values/identity.ts';
import type { Id, Wire } from '../values/wire.ts';
import { diskKeyOf, FORMAT_KEY, FORMAT_VERSION, type StoredRecord } from './stored-format.ts';

export interface DiskChanges {
  keys: string[];
  puts: [string, unknown][];
  deletes: string[];
}

/** Knows which objects each record on disk holds, and so which records a change puts out of date. */
export class Records {
  readonly #graph: Graph;
  /** The value of each record, and the objects under it, as of its last write. */
  readonly #written = new Map<string, { value: Wire; ids: Id[] }>();
  readonly #keysByNode = new Map<Id, Set<string>>();
  /** Keys to look at. Those with `true` must be written even if they still have the value that they had. */
  readonly #stale = new Map<string, boolean>();

  constructor(graph: Graph) {
    this.#graph = graph;
    for (const [key, value] of graph.saved.entries as Map<string, Wire>) {
      this.#remember(key, value, [...reachableFrom(graph, [value])]);
    }
  }

  get hasStale(): boolean {
    return this.#stale.size > 0;
  }

  keysHolding(id: Id): Iterable<string> {
    return this.#keysByNode.get(id) ?? [];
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
      const value = (graph.persisted.has(key) ? graph.app : graph.saved).get(key);
      const written = this.#written.get(key);
      if (!forSure && Object.is(value, written ? written.value : ABSENT)) continue;
      changes.keys.push(key);
      const objects = value === ABSENT ? [] : definitionsUnder(graph, value);
      if (value === ABSENT) changes.deletes.push(diskKeyOf(key));
      else changes.puts.push([diskKeyOf(key), [graph.resolve(value), ...objects] satisfies StoredRecord]);
      this.#remember(
        key,
        value,
        objects.map(([id]) => id),
      );
    }
    this.#stale.clear();
    if (changes.puts.length) changes.puts.push([FORMAT_KEY, FORMAT_VERSION]);
    return changes;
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
