import { Op } from '../../graph/operations.ts';
import { decodePrimitive, encodePrimitive } from '../../graph/wire.ts';
import { Signal } from '../../signals/signal.ts';
import type { Changes } from '../../sync/changes.ts';
import type { Replica } from '../../sync/replica.ts';

/** The settings that the app has chosen for itself, such as its language. They hold in every tab, for one run. */
export class SharedSettings {
  readonly #replica: Replica;
  readonly #changed = new Signal();

  constructor(replica: Replica) {
    this.#replica = replica;
  }

  read(): Record<string, unknown> {
    this.#changed.track();
    const { entries } = this.#replica.graph.stores.settings;
    return Object.fromEntries(Array.from(entries, ([name, wire]) => [name, decodePrimitive(wire)]));
  }

  write(name: string, value: string | number): void {
    this.#replica.writeAndApply([Op.Set, this.#replica.graph.stores.settings.id, name, encodePrimitive(value)]);
  }

  apply({ tables }: Changes): void {
    if (!this.#replica.attempt && tables.has(this.#replica.graph.stores.settings.id)) this.#changed.changed();
  }
}
