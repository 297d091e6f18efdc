/** Updates the app's objects in place to match the graph after a rebase, so that they keep their identities. */

import { difference } from '../base/arrays.ts';
import { ABSENT } from '../base/identity.ts';
import { hasValueKeys, type Id } from '../base/kinds.ts';
import type { ListChange } from '../graph/diff/list-windows.ts';
import type { Graph } from '../graph/graph.ts';
import { List, type Node, Table } from '../graph/nodes.ts';
import { isId, type Wire } from '../graph/wire.ts';
import { contentsOf, keysOf, readEntry, staysLocal } from '../observe/access.ts';
import { setClass } from '../observe/late-classes.ts';
import type { Observable } from '../observe/observable.ts';
import { identityOf, isSame } from '../observe/registry.ts';
import type { Changes, TableChange } from '../sync/changes.ts';
import type { Bindings } from './bindings.ts';
import { applyEntry, applyItems, cannotWrite, moveToEnd } from './checked-apply.ts';
import type { StaleObjects } from './stale-objects.ts';

export class Projection {
  readonly #graph: Graph;
  readonly #bindings: Bindings;
  readonly #stale: StaleObjects;
  /** The objects to overwrite as a whole, for instance because they have been paired with another node. */
  readonly #rebound = new Map<Observable, Node>();
  /** The changed fields that are the app's own accessors, with what each held before and should hold now. */
  readonly #accessors: [target: Observable, key: Wire, before: Wire, wanted: unknown][] = [];

  constructor(graph: Graph, bindings: Bindings, stale: StaleObjects) {
    this.#stale = stale;
    this.#graph = graph;
    this.#bindings = bindings;
  }

  /** Binds `target` to the node. It keeps its class, and gets the node's data in `apply` or `applyPaired`. */
  pair(target: Observable, node: Node): void {
    if (!this.#bindings.allFor(node.id).includes(target)) this.#bindings.bind(target, node.id);
    this.#rebound.set(target, node);
  }

  /** Only what differs in the graph is touched, so a write to a raw object that has not been sent yet survives. */
  apply(changes: Changes): void {
    const rebound = this.#rebound;
    this.#rebind(changes);
    this.#findRedirected(changes);
    for (const [id, change] of changes.tables) {
      const table = this.#graph.nodes.get(id);
      if (!(table instanceof Table)) continue;
      for (const target of this.#bindings.allFor(id)) {
        if (!rebound.has(target)) this.#stale.contain(target, () => this.#applyTable(target, table, change));
      }
    }
    for (const [id, windows] of changes.lists) {
      const list = this.#graph.nodes.get(id);
      if (!(list instanceof List)) continue;
      for (const target of this.#bindings.allFor(id)) {
        if (!rebound.has(target)) this.#stale.contain(target, () => this.#applyList(target, windows.changesIn(list)));
      }
    }
    this.applyPaired();
    this.#bindings.retireMissing(changes.removed);
  }

  applyPaired(): void {
    for (const [target, node] of this.#rebound) this.#stale.contain(target, () => this.#overwrite(target, node));
    // A getter may compute its value from other objects, so it is checked only after all of them are updated.
    for (const [target, key, before, wanted] of this.#accessors) {
      this.#stale.contain(target, () => {
        const value: unknown = Reflect.get(target.raw, key as string);
        if (!isSame(value, wanted) && this.#bindings.isValueOf(value, before)) throw cannotWrite(key);
      });
    }
    this.#stale.replaceFailed();
  }

  /** Pairs the objects of aliased ids with the nodes that those lead to, and revived nodes with their old objects. */
  #rebind({ removed, revived }: Changes): void {
    for (const id of [...revived, ...removed]) {
      const node = this.#graph.nodeOf(id);
      if (!node) continue;
      for (const target of [...this.#bindings.allFor(id)]) {
        // Only a damaged copy of the state gives an id another kind. The object is then replaced with one of that kind.
        if (target.kind !== node.kind)
          this.#stale.contain(target, () => {
            throw cannotWrite('kind');
          });
        if (this.#rebound.has(target) || (node.id === id && !revived.has(id))) continue;
        this.#bindings.bind(target, node.id);
        setClass(target, node.className);
        this.#rebound.set(target, node);
      }
    }
  }

  /**
   * A rebase may remove an alias, or give it another target. References through that alias then lead elsewhere,
   * although nothing wrote to their holders. This is rare enough for every object to be searched.
   */
  #findRedirected({ removedAliases, refreshed, lists }: Changes): void {
    const { aliases, stores } = this.#graph;
    if (!removedAliases.size || [...removedAliases].every(([id, to]) => aliases.get(id)?.to === to)) return;
    const mayBeRedirected = (wire: Wire): boolean => removedAliases.has(wire as Id) || aliases.has(wire as Id);
    for (const target of this.#bindings.all()) {
      const node = this.#graph.nodeOf(target.id);
      node?.forEachReference((id) => mayBeRedirected(id) && this.#rebound.set(target, node));
      // `#applyList` would look for a removed item by its old id, which may no longer resolve.
      if (node && lists.get(node.id)?.all.some(({ items }) => items.some(mayBeRedirected)))
        this.#rebound.set(target, node);
    }
    for (const [key, value] of stores.appStorage.entries) if (mayBeRedirected(value)) refreshed.add(key);
  }

  #applyTable(target: Observable, table: Table, { before, appended, contended, reordered }: TableChange): void {
    const changed = new Set([...before.keys()].filter((key) => !Object.is(before.get(key), table.get(key))));
    if (!changed.size && !contended && !reordered) return;
    const applyKey = (key: Wire): void => {
      const [name, value] = [this.#keyOf(table, key), this.#valueOf(table, key)];
      if (!applyEntry(target, name, value)) this.#accessors.push([target, key, before.get(key) as Wire, value]);
    };
    // Additions come last, to keep their order, and because a removed key and an added one may be the same object.
    for (const key of changed) if (!appended.has(key)) applyKey(key);
    for (const key of appended) if (changed.has(key)) applyKey(key);
    if (reordered || appended.size === table.size) this.#matchOrder(target, table);
    else if ([...appended].some((key) => before.get(key) !== ABSENT)) this.#moveToEnd(target, table, appended);
  }

  #applyList(target: Observable, changes: ListChange[]): void {
    if (!changes.length) return;
    const raw = target.raw as unknown[];
    let shift = 0;
    let linesUp = true;
    const edits = changes.map(({ start, gone, items }) => {
      const was = start - shift;
      shift += items.length - gone.length;
      linesUp &&=
        was + gone.length <= raw.length && gone.every((wire, n) => this.#bindings.isValueOf(raw[was + n], wire));
      return { start, count: gone.length, items: items.map((wire) => this.#bindings.valueOf(wire)) };
    });
    if (linesUp) {
      applyItems(target, edits);
      return;
    }
    // An unsent write has moved the items, so they are found by value.
    for (const wire of changes.flatMap(({ gone }) => gone)) {
      const start = Array.prototype.findIndex.call(raw, (item) => this.#bindings.isValueOf(item, wire));
      if (start >= 0) applyItems(target, [{ start, count: 1, items: [] }]);
    }
    for (const { start, items } of edits) applyItems(target, [{ start: Math.min(start, raw.length), count: 0, items }]);
  }

  #overwrite(target: Observable, node: Node): void {
    const { raw, kind } = target;
    if (node instanceof List) {
      const items = node.values.map((wire) => this.#bindings.valueOf(wire));
      const changed = difference(contentsOf(raw, kind), items, isSame);
      if (changed) applyItems(target, [changed]);
      return;
    }
    const wanted = new Map([...node.entries.keys()].map((key) => [this.#keyOf(node, key), this.#valueOf(node, key)]));
    const wantedKeys = new Set(Array.from(wanted.keys(), identityOf));
    for (const key of keysOf(raw, kind)) {
      const isWanted = wantedKeys.has(identityOf(key)) || staysLocal(kind, readEntry(raw, kind, key));
      if (!isWanted) applyEntry(target, key, ABSENT);
    }
    for (const [key, value] of wanted) applyEntry(target, key, value);
    this.#matchOrder(target, node);
  }

  #matchOrder(target: Observable, table: Table): void {
    const { raw, kind } = target;
    const wanted = [...table.entries.keys()].map((key) => this.#keyOf(table, key));
    const present = keysOf(raw, kind).filter((key) => !staysLocal(kind, readEntry(raw, kind, key)));
    if (difference(present, wanted, isSame)) this.#moveToEnd(target, table, table.entries.keys());
  }

  #moveToEnd(target: Observable, table: Table, keys: Iterable<Wire>): void {
    if (target.kind !== 'object' && !hasValueKeys(target.kind)) return;
    for (const key of keys) moveToEnd(target, this.#keyOf(table, key));
  }

  #keyOf(table: Table, key: Wire): unknown {
    if (!hasValueKeys(table.kind)) return key;
    // The node of a key that is being removed may be gone already.
    const isGone = isId(key) && !this.#graph.nodeOf(key);
    return isGone ? (this.#bindings.get(key)?.target ?? ABSENT) : this.#bindings.valueOf(key);
  }

  #valueOf(table: Table, key: Wire): unknown {
    const wire = table.get(key);
    return wire === ABSENT || table.kind === 'opaque' ? wire : this.#bindings.valueOf(wire);
  }
}
