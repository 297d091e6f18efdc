import { ABSENT, type Absent } from '../../base/identity.ts';
import type { Id } from '../../base/kinds.ts';
import type { GraphListener } from '../../graph/graph.ts';
import type { List, Table } from '../../graph/nodes.ts';
import { Store } from '../../graph/store.ts';
import { isId, type Wire } from '../../graph/wire.ts';
import type { DamageWatch } from '../storage/damage.ts';
import type { Saver } from '../storage/saver.ts';
import type { Hub } from './hub.ts';

/** Hears each change to the hub's graph while a batch is applied, and tells `Saver`, `DamageWatch` and `Collector`. */
export class HubGraphListener implements GraphListener {
  readonly #hub: Hub;
  readonly #saver: Saver;
  readonly #damage: DamageWatch;

  constructor(hub: Hub, saver: Saver, damage: DamageWatch) {
    this.#hub = hub;
    this.#saver = saver;
    this.#damage = damage;
  }

  entryChanging(table: Table, key: Wire, before: Wire | Absent, value: Wire | Absent): void {
    const { graph } = this.#hub;
    const { persistentStorage, damaged } = graph.stores;
    const name = key as string;
    const store = table === persistentStorage.opened ? persistentStorage : table;
    const record = store instanceof Store ? store.policy.recordOf?.(graph, name) : undefined;
    if (record !== undefined) {
      this.#saver.keyChanging(record);
      this.#damage.keyChanging(record);
    } else if (table === damaged && before !== ABSENT) {
      this.#saver.erasingDamaged(name);
    } else if (!graph.isRoot(table)) {
      this.#nodeChanging(table.id, isId(value) || isId(key));
      this.#saver.large?.entryChanging(table, key, before, value);
    }
    if (isId(before) || isId(key)) this.#hub.suspectGarbage();
  }

  itemsChanging(
    list: List,
    start: number,
    count: number,
    elementIds: readonly number[],
    values: readonly Wire[],
  ): void {
    this.#nodeChanging(list.id, true);
    this.#saver.large?.itemsChanging(list, start, count, elementIds, values);
    if (count && list.values.slice(start, start + count).some(isId)) this.#hub.suspectGarbage();
  }

  /** A new object can be garbage at once, if the batch that defines it also replaces it. */
  nodeAdding(): void {
    this.#hub.suspectGarbage();
  }

  aliasAdding(id: Id): void {
    this.#nodeChanging(id, false);
    this.#saver.large?.nodeReplaced(id);
  }

  /** A new class is no reason to save, but is saved with the next change. */
  reclassing(id: Id): void {
    this.#saver.large?.nodeReplaced(id);
  }

  collecting(ids: Id[]): void {
    this.#saver.collecting(ids);
  }

  saveRequested(id: Id): void {
    this.#saver.request(id);
  }

  #nodeChanging(id: Id, mayAttach: boolean): void {
    this.#saver.nodeChanging(id, mayAttach);
    this.#damage.nodeChanging(id);
  }
}
