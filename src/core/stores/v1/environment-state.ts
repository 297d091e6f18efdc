import type { Context } from '../../binding/context.ts';
import type { Part } from '../../binding/plugins.ts';
import { Op } from '../../graph/operations.ts';
import { decodePrimitive, encodePrimitive } from '../../graph/wire.ts';
import { Signal } from '../../signals/signal.ts';
import type { Changes } from '../../sync/changes.ts';
import type { Replica } from '../../sync/replica.ts';

/** The sources of Environment's keys: the system's settings, and those that the app has chosen. */
export class EnvironmentState implements Part {
  /** The values of the built-in keys. Until an app starts, the defaults of `envProp` stand in for the system's. */
  systemValues = new Map<string, unknown>();
  readonly #replica: Replica;
  readonly #changed = new Signal();

  constructor({ replica }: Context) {
    this.#replica = replica;
  }

  /** The settings that the app has chosen, such as its language. They hold in every tab, for one run. */
  readSettings(): Record<string, unknown> {
    this.#changed.track();
    const { entries } = this.#replica.graph.stores.settings;
    return Object.fromEntries(Array.from(entries, ([name, wire]) => [name, decodePrimitive(wire)]));
  }

  writeSetting(name: string, value: string | number): void {
    this.#replica.writeAndApply([Op.Set, this.#replica.graph.stores.settings.id, name, encodePrimitive(value)]);
  }

  apply({ tables }: Changes): void {
    if (!this.#replica.scope && tables.has(this.#replica.graph.stores.settings.id)) this.#changed.changed();
  }
}
