import { messageOf } from '../../base/errors.ts';
import { ABSENT, isObject } from '../../base/identity.ts';
import { warn } from '../../base/reporter.ts';
import type { Context } from '../../binding/context.ts';
import { DefaultValue } from '../../binding/default-value.ts';
import type { Table } from '../../graph/nodes.ts';
import { pathOfEntry } from '../../graph/paths.ts';
import { isClassInstance, readEntry, staysLocal } from '../../observe/access.ts';
import { classNameOf } from '../../observe/classes/names.ts';
import { inherits, prototypeOf } from '../../observe/classes/prototypes.ts';
import { makeInstanceOf } from '../../observe/late-classes.ts';
import type { Observable } from '../../observe/observable.ts';
import { observableOf, rawOf } from '../../observe/registry.ts';
import { observableFor } from '../../observe/views/factory.ts';
import { walk } from '../../observe/walk.ts';
import { untracked } from '../../signals/signal.ts';
import type { Maker } from './makers.ts';

type OnDefault = (owner: Observable, field: string, value: unknown) => void;

/**
 * Gives an object from another build the fields that this build's class has gained. Each is sent as a default, so it
 * loses to any write, and all contexts agree on it. Nothing that the object has is changed, and no save is caused.
 */
export class MissingFields {
  readonly #context: Context;
  /** One instance for each maker, which shows what fields there are. Undefined if none can be made. */
  readonly #samples = new WeakMap<Maker, object | undefined>();
  readonly #onDefault: OnDefault;

  constructor(context: Context, onDefault: OnDefault) {
    this.#context = context;
    this.#onDefault = onDefault;
  }

  fill(item: Observable, maker: Maker, isInField: boolean): void {
    const make = (): object | undefined => fieldsIn(untracked(maker.make));
    try {
      if (!this.#samples.has(maker)) this.#samples.set(maker, make());
      const sample = this.#samples.get(maker);
      if (sample && !(isInField && mayBeDictionary(item, sample))) this.#fill(item, sample, make, []);
    } catch (cause) {
      this.#samples.set(maker, undefined);
      warn(
        `Building a ${maker.label} failed, so those that arrive get no defaults for new fields: ${messageOf(cause)}`,
      );
    }
  }

  /** `above` lists the samples on the way here, which may form a cycle. */
  #fill(item: Observable, sample: object, make: () => object | undefined, above: object[]): void {
    const { raw } = item;
    const table = this.#context.replica.graph.nodeOf(item.id) as Table | undefined;
    if (!table || !Object.isExtensible(raw)) return;
    const prototype = prototypeOf(sample) as object;
    if (!isClassInstance(raw)) makeInstanceOf(item, prototype);
    else if (!inherits(raw, prototype) && classNameOf(raw) !== classNameOf(sample)) return;

    let made: object | undefined;
    // Each item needs default objects of its own, but most lack nothing, and so run no constructor.
    const fresh = (): object | undefined => (made ??= make());
    for (const [name, value] of Object.entries(sample)) {
      if (staysLocal('object', value)) continue;
      const own = readEntry(raw, 'object', name);
      if (own === ABSENT) {
        if (!(name in raw) || item.isTraced(name)) this.#setDefault(item, table, name, fresh());
        continue;
      }
      const child = observableOf(own);
      const inner = child?.kind === 'object' && isObject(value) && isClassInstance(value) && fieldsIn(value);
      // A default that is itself stored, such as a connected object, is no pattern for others.
      if (!inner || above.includes(inner) || inner === sample || observableOf(inner)?.id) continue;
      this.#fill(child, inner, () => fieldsIn(readEntry(fresh() ?? {}, 'object', name)), [...above, sample]);
    }
  }

  #setDefault(item: Observable, table: Table, name: string, made: object | undefined): void {
    const { replica, bindings } = this.#context;
    const values: [unknown] = [made ? readEntry(made, 'object', name) : ABSENT];
    if (values[0] === ABSENT) return;
    const placeOf = (): string => pathOfEntry(replica.graph, { table, key: name });
    // A default that refers to its owner has to refer to the item.
    const standInFor = (value: object): object | undefined => (rawOf(value) === made ? item.target : undefined);
    walk(values, { placeOf, standInFor, skips: (value) => observableOf(value)?.id !== undefined });
    const asDefault = new DefaultValue(this.#context);
    const wire = asDefault.encode(values, { placeOf, unseenWrites: 'nowhere' });
    replica.writeLasting(asDefault.operationFor(table, name, wire));
    const value = bindings.valueOf(table.entries.get(name));
    for (const each of bindings.allFor(table.id)) each.apply(name, value);
    this.#onDefault(item, name, value);
  }
}

/** The raw object that holds the fields of an instance. Undefined for any other kind of value. */
function fieldsIn(instance: unknown): object | undefined {
  const observable = observableFor(instance);
  observable?.absorbFields();
  return observable?.kind === 'object' ? observable.raw : undefined;
}

/** `@Type(Item)` may stand on a plain object whose values are the items. That must not gain the fields of an item. */
function mayBeDictionary({ raw, className }: Observable, sample: object): boolean {
  return !className && !isClassInstance(raw) && !Object.keys(sample).some((name) => Object.hasOwn(raw, name));
}
