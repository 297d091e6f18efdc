import { ABSENT, type Absent } from '../base/identity.ts';
import type { Table } from '../graph/nodes.ts';
import { Op } from '../graph/operations.ts';
import type { Wire } from '../graph/wire.ts';
import { KEYS } from '../observe/signal-names.ts';
import { SignalMap, subscribesToStores } from '../signals/signal.ts';
import type { Changes } from '../sync/changes.ts';
import type { Replica } from '../sync/replica.ts';
import type { DefaultValue } from './default-value.ts';

/** One column of a store's keys, read and written in a way that watchers and write scopes notice. */
export class SharedKeys {
  readonly table: Table;
  readonly #replica: Replica;
  readonly #signals = new SignalMap(subscribesToStores);

  constructor(replica: Replica, column: Table) {
    this.table = column;
    this.#replica = replica;
  }

  has(key: string): boolean {
    return this.get(key) !== ABSENT;
  }

  get(key: string): Wire | Absent {
    this.#signals.track(key);
    this.#replica.scope?.readEntry(this.table, key);
    return this.table.get(key);
  }

  /** In the order of their creation. */
  keys(): string[] {
    this.#signals.track(KEYS);
    this.#replica.scope?.readKeys(this.table);
    return this.table.names();
  }

  set(key: string, value: Wire): void {
    this.#replica.writeAndApply([Op.Set, this.table.id, key, value]);
  }

  /** Sets the key only if it is absent. If several contexts do so at once, the first in the hub's order wins. */
  setDefault(key: string, value: Wire, asDefault?: DefaultValue): void {
    this.#replica.scope?.readEntry(this.table, key);
    this.#replica.writeAndApply(
      asDefault?.operationFor(this.table, key, value) ?? [Op.Default, this.table.id, key, value, '', []],
    );
  }

  delete(key: string): void {
    this.#replica.writeAndApply([Op.Delete, this.table.id, key]);
  }

  /** Notifies the readers of a key that was written straight to the replica, and so appears in no `Changes`. */
  changed(key: string): void {
    if (!this.#replica.scope) this.#signals.changed(key);
  }

  /** Notifies the readers of the keys that have changed. Tentative changes notify only once they are committed. */
  apply({ tables }: Changes): void {
    const { table } = this;
    const change = tables.get(table.id);
    if (!change || this.#replica.scope) return;
    if (change.contended || change.reordered) this.#signals.changed(KEYS);
    for (const [key, before] of change.before) {
      const now = table.get(key);
      if (before === now) continue;
      this.#signals.changed(key);
      if (before === ABSENT || now === ABSENT) this.#signals.changed(KEYS);
    }
  }
}
