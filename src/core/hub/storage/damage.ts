import { ABSENT } from '../../base/identity.ts';
import type { Id } from '../../base/kinds.ts';
import type { Graph } from '../../graph/graph.ts';
import { Op, type Operations, split } from '../../graph/operations.ts';
import { propName } from '../../graph/record-names.ts';
import { valueToSave } from '../../graph/saved-values.ts';
import { reachableFrom } from '../../graph/traverse.ts';
import type { Wire } from '../../graph/wire.ts';

/** What one batch did that cannot be saved. */
export interface Blocked {
  /** The persisted keys with damaged records that the batch changed, at any depth. */
  keys: string[];
  /**
   * Restores the records that the same batch erased. If it was moving data to a damaged key, they are the only copy.
   */
  unerase: Operations;
}

/** A damaged record is never overwritten, so changes to its key cannot be saved. This class notices such changes. */
export class DamageWatch {
  readonly #graph: Graph;
  readonly #keys = new Set<string>();
  readonly #nodes = new Set<Id>();
  /** The saved values that the present batch erases. Undefined if no record was damaged when the batch began. */
  #erased: [key: string, value: Wire][] | undefined;

  constructor(graph: Graph) {
    this.#graph = graph;
  }

  keyChanging(key: string): void {
    if (this.#graph.stores.damaged.has(key)) this.#keys.add(key);
  }

  nodeChanging(id: Id): void {
    if (this.#graph.stores.damaged.size) this.#nodes.add(id);
  }

  /** The damaged keys that have a value in memory. */
  inUse(): string[] {
    return this.#graph.stores.damaged.names().filter((name) => valueToSave(this.#graph, name) !== ABSENT);
  }

  beginBatch(operations: Operations): void {
    const { damaged, persistentStorage } = this.#graph.stores;
    this.#erased = damaged.size
      ? split(operations).flatMap(([op, id, key]) =>
          op === Op.Erase && id === persistentStorage.id ? this.#ifSaved(key) : [],
        )
      : undefined;
  }

  endBatch(): Blocked | undefined {
    if (!this.#erased) return undefined;
    const graph = this.#graph;
    const keys = this.inUse().filter(
      (key) =>
        this.#keys.has(key) ||
        [...reachableFrom(graph, [valueToSave(graph, key) as Wire])].some((id) => this.#nodes.has(id)),
    );
    this.#keys.clear();
    this.#nodes.clear();
    const gone = this.#erased.filter(([key]) => valueToSave(graph, propName(key)) === ABSENT);
    return keys.length
      ? { keys, unerase: gone.flatMap((entry) => [Op.Set, graph.stores.persistentStorage.id, ...entry]) }
      : undefined;
  }

  #ifSaved(key: string): [key: string, value: Wire][] {
    const value = valueToSave(this.#graph, propName(key));
    return value === ABSENT || this.#graph.stores.damaged.has(propName(key)) ? [] : [[key, value]];
  }
}
