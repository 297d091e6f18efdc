import { ABSENT } from '../../base/identity.ts';
import type { Id } from '../../base/kinds.ts';
import type { Graph } from '../../graph/graph.ts';
import { Op, type Operations, split } from '../../graph/operations.ts';
import { propName } from '../../graph/record-names.ts';
import { reachableFrom } from '../../graph/traverse.ts';
import type { Wire } from '../../graph/wire.ts';
import { valueToSave } from './stored-format.ts';

/** What one batch did that cannot be saved. */
export interface Blocked {
  /** The damaged, persisted keys that it changed, at any depth. */
  keys: string[];
  /** Puts back the records that it erased along with that. In a migration they are the only copy on disk. */
  unerase: Operations;
}

/** Notices changes that will not be saved, because their key's record is damaged and must be kept. */
export class DamageWatch {
  readonly #graph: Graph;
  readonly #keys = new Set<string>();
  readonly #nodes = new Set<Id>();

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

  /** Lets `apply` apply the operations. */
  watch(operations: Operations, apply: () => void): Blocked | undefined {
    const graph = this.#graph;
    if (!graph.stores.damaged.size) return void apply();
    const erased = split(operations).flatMap(([op, id, key]) =>
      op === Op.Erase && id === graph.stores.persistentStorage.id ? this.#ifSaved(key) : [],
    );
    apply();
    const keys = this.inUse().filter(
      (key) =>
        this.#keys.has(key) ||
        [...reachableFrom(graph, [valueToSave(graph, key) as Wire])].some((id) => this.#nodes.has(id)),
    );
    this.#keys.clear();
    this.#nodes.clear();
    const gone = erased.filter(([key]) => valueToSave(graph, propName(key)) === ABSENT);
    return keys.length
      ? { keys, unerase: gone.flatMap((entry) => [Op.Set, graph.stores.persistentStorage.id, ...entry]) }
      : undefined;
  }

  #ifSaved(key: string): [key: string, value: Wire][] {
    const value = valueToSave(this.#graph, propName(key));
    return value === ABSENT || this.#graph.stores.damaged.has(propName(key)) ? [] : [[key, value]];
  }
}
