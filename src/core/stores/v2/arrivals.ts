import type { ItemChange } from '../../base/arrays.ts';
import { ABSENT, type Absent, isObject } from '../../base/identity.ts';
import type { Id } from '../../base/kinds.ts';
import type { Context } from '../../binding/context.ts';
import type { Part, WriteListener } from '../../binding/plugins.ts';
import { isTypeUsed } from '../../decorators/type.ts';
import { idScopeOf } from '../../graph/id-scopes.ts';
import { List, Table } from '../../graph/nodes.ts';
import { isId, type Wire } from '../../graph/wire.ts';
import { contentsOf } from '../../observe/access.ts';
import type { Observable } from '../../observe/observable.ts';
import { observableOf } from '../../observe/registry.ts';
import type { Changes, TableChange } from '../../sync/changes.ts';
import { type Maker, makerOfField } from './makers.ts';
import { MissingFields } from './missing-fields.ts';

/** An object that has been put in a field or a collection, the maker that covers that place, and what holds it. */
type Placed = [object: Observable | undefined, maker: Maker | undefined, holder?: Observable];

/**
 * Finds the objects that other contexts put in the `@Type` fields of both V2 stores, and has their missing fields
 * filled in. A collection does not know which field holds it, so each object is marked when it enters a store, whoever
 * puts it there. The cost then follows the change. An app without `@Type` marks nothing.
 */
export class Arrivals implements Part, WriteListener {
  readonly #context: Context;
  readonly #missing: MissingFields;
  /** Every object under a connected one, with the maker that covers it or, for a collection, its items. */
  readonly #marks = new WeakMap<Observable, Maker | undefined>();
  /** What this context has placed in this run. It is marked afterwards, since the app may still add to a raw object. */
  #own: Placed[] = [];
  #isFollowing = false;

  constructor(context: Context) {
    this.#context = context;
    // A default has not arrived. Filling it in as well would never end for `@Type(Tree) left = {}`.
    this.#missing = new MissingFields(context, (owner, field, value) => {
      this.#mark([[observableOf(value), this.#makerIn(owner, field)]], false);
    });
  }

  /** Call with each connected object. It `hasArrived` unless this context has made or restored it. */
  follow(root: unknown, hasArrived: boolean, itemMaker?: Maker): void {
    if (!itemMaker && !isTypeUsed()) return;
    const object = observableOf(root);
    if (!object || this.#marks.has(object)) return;
    this.#isFollowing = true;
    this.#context.encoder.writeListeners.add(this);
    this.#mark([[object, object.kind === 'object' ? undefined : itemMaker]], hasArrived);
  }

  writing(table: Table, key: Wire, value: Wire | Absent): void {
    this.#addEntry(this.#own, table, key, value);
  }

  editing(list: List, change: ItemChange, _start: number, _count: number, values: Wire[]): void {
    if (change !== 'reorder') this.#addItems(this.#own, list, values);
  }

  runEnded(): void {
    if (!this.#own.length) return;
    const own = this.#own;
    this.#own = [];
    this.#mark(own, false);
  }

  apply({ tables, lists, removed, revived, hasForeign }: Changes): void {
    const { bindings, replica } = this.#context;
    if (!this.#isFollowing || !hasForeign || replica.scope) return;
    this.runEnded();
    const arrived: Placed[] = [];
    for (const [id, change] of tables) {
      const table = replica.graph.nodes.get(id);
      if (table instanceof Table) this.#addChanged(arrived, table, change);
    }
    for (const [id, windows] of lists) {
      const list = replica.graph.nodes.get(id);
      if (!(list instanceof List) || !this.#marked(id)) continue;
      for (const { items } of windows.changesIn(list)) this.#addItems(arrived, list, items);
    }
    // An object of a default that has lost takes all of the winner's contents, which are not listed as changes.
    for (const id of [...removed, ...revived]) {
      const to = replica.graph.resolve(id);
      const object = (to !== id || revived.has(id)) && bindings.get(to) && this.#marked(to);
      if (object) this.#addContents(arrived, object);
    }
    this.#mark(arrived, true);
  }

  #addChanged(arrived: Placed[], table: Table, { before }: TableChange): void {
    for (const [key, old] of before) {
      const value = table.get(key);
      if (value === old) continue;
      // A default that another build has filled in is left as it is. If each build's default lacked a field of the
      // other's, the two would otherwise answer each other for ever.
      const isFilledIn = table.kind === 'object' && old === ABSENT && isId(value) && idScopeOf(value) !== '';
      this.#addEntry(isFilledIn ? this.#own : arrived, table, key, value);
    }
  }

  #addEntry(placed: Placed[], table: Table, key: Wire, value: Wire | Absent): void {
    const wire = table.kind === 'set' && value !== ABSENT ? key : value;
    const holder = isId(wire) && this.#marked(table.id);
    if (holder) placed.push([this.#objectOf(wire), this.#makerIn(holder, key), holder]);
  }

  #addItems(placed: Placed[], list: List, items: Wire[]): void {
    const holder = this.#marked(list.id);
    if (holder) for (const item of items) if (isId(item)) placed.push([this.#objectOf(item), this.#marks.get(holder)]);
  }

  #addContents(placed: Placed[], holder: Observable): void {
    const { kind } = holder;
    const contents = contentsOf(holder.raw, kind);
    for (const [index, value] of contents.entries()) {
      const isMapKey = kind === 'map' && index % 2 === 0;
      if (!isObject(value) || kind === 'opaque') continue;
      placed.push([observableOf(value), isMapKey ? undefined : this.#makerIn(holder, contents[index - 1]), holder]);
    }
  }

  /** Marks the objects and all under them. One that has a maker already, or gains none, is passed over. */
  #mark(placed: Placed[], haveArrived: boolean): void {
    for (const [object, maker, holder] of placed) {
      if (!object || (this.#marks.has(object) && (!maker || this.#marks.get(object)))) continue;
      this.#marks.set(object, maker);
      if (haveArrived && maker && object.kind === 'object')
        this.#missing.fill(object, maker, holder?.kind === 'object');
      this.#addContents(placed, object);
    }
  }

  #makerIn(holder: Observable, key: unknown): Maker | undefined {
    return holder.kind === 'object' ? makerOfField(holder.raw, key as string) : this.#marks.get(holder);
  }

  #marked(id: Id): Observable | undefined {
    return this.#context.bindings.allFor(id).find((object) => this.#marks.has(object));
  }

  #objectOf(id: Id): Observable | undefined {
    return this.#context.bindings.get(this.#context.replica.graph.resolve(id));
  }
}
