import { ABSENT, type Absent } from '../../base/identity.ts';
import { checkRoomForKey } from '../../base/limits.ts';
import type { Table } from '../../graph/nodes.ts';
import { type IdScope, Op } from '../../graph/operations.ts';
import type { Wire } from '../../graph/wire.ts';
import { KEYS } from '../../observe/registry.ts';
import { SignalMap, subscribesToStores } from '../../signals/signal.ts';
import type { Changes } from '../../sync/changes.ts';
import type { Replica } from '../../sync/replica.ts';

type RootName = 'objects' | 'objectTypes' | 'records' | 'damaged' | 'connections';

/** One of the graph's own tables, read in a way that watchers and transactions notice. */
export class RootTable {
  readonly #replica: Replica;
  readonly #name: RootName;
  readonly #signals = new SignalMap(subscribesToStores);

  constructor(replica: Replica, name: RootName) {
    this.#replica = replica;
    this.#name = name;
  }

  get #table(): Table {
    return this.#replica.graph[this.#name];
  }

  has(key: string): boolean {
    return this.get(key) !== ABSENT;
  }

  get(key: string): Wire | Absent {
    this.#signals.track(key);
    this.#replica.attempt?.reads.entry(this.#table, key);
    return this.#table.get(key);
  }

  keys(): string[] {
    this.#signals.track(KEYS);
    this.#replica.attempt?.reads.keys(this.#table);
    return this.#table.names();
  }

  checkRoomForKey(store: string, key: string): void {
    checkRoomForKey(store, key, this.#table.size);
  }

  /** Of contexts that offer a value at once, the first in the hub's order wins. */
  offer(key: string, value: Wire, idScope: IdScope = ''): void {
    this.#replica.attempt?.reads.entry(this.#table, key);
    this.#replica.writeAndApply([Op.Fill, this.#table.id, key, value, idScope, []]);
  }

  delete(key: string): void {
    this.#replica.writeAndApply([Op.Delete, this.#table.id, key]);
  }

  /** For an entry that was written with no rebase to show it. */
  changed(key: string): void {
    if (!this.#replica.attempt) this.#signals.changed(key);
  }

  apply({ tables }: Changes): void {
    const change = tables.get(this.#table.id);
    if (!change || this.#replica.attempt) return;
    if (change.contended || change.reordered) this.#signals.changed(KEYS);
    for (const [key, before] of change.before) {
      const now = this.#table.get(key);
      if (before === now) continue;
      this.#signals.changed(key);
      if (before === ABSENT || now === ABSENT) this.#signals.changed(KEYS);
    }
  }
}
