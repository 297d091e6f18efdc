import { replaceRange } from '../base/arrays.ts';
import { ABSENT, type Absent } from '../base/identity.ts';
import { hasValueKeys, type Id, type Kind, mapValues } from '../base/kinds.ts';
import { type Alias, List, type Node, Table, type TableKey } from './nodes.ts';
import { POLICIES, type StoreName } from './policies.ts';
import { Store } from './store.ts';
import { type Definition, isId, type Wire } from './wire.ts';

/** Hears of each change just before it is made. */
export interface GraphListener {
  entryChanging(table: Table, key: Wire, before: Wire | Absent, value: Wire | Absent): void;
  itemsChanging(list: List, start: number, count: number): void;
  nodeAdding(node: Node): void;
  nodeRemoving(node: Node): void;
  aliasRemoving?(id: Id, to: Id): void;
  reordered?(table: Table): void;
  saveRequested?(id: Id): void;
}

/** Hears what became of operations as they are applied, so that their author can be told of writes that were lost. */
export interface Outcomes {
  /** The node, part of the default of `entry`, has no counterpart in the value that won, and so gets no alias. */
  orphaned(id: Id, entry: TableKey): void;
  /** Something was written to the node. */
  wrote(id: Id): void;
  /** An edit of an aliased array was skipped, because the array that the alias leads to lacks the edited item. */
  dropped(list: Id): void;
  /** `persistProp` found the key written already, so that value replaces the `saved` one. */
  replacingSaved(key: string, saved: Wire): void;
}

/**
 * The shared state of an app. The hub and every replica hold one, and feed it the same operations in the same order.
 * All changes go through a few primitives, each of which can be undone.
 */
export class Graph {
  readonly nodes = new Map<Id, Node>();
  readonly aliases = new Map<Id, Alias>();
  /** Nodes that the hub is about to collect. Whoever attaches one must send its definition again. */
  readonly pendingCollection = new Set<Id>();

  /** The table of keys: for each store, what its keys hold. Whatever cannot be reached from here is garbage. */
  readonly stores = Object.fromEntries(
    Object.entries(POLICIES).map(([name, policy]) => [name, new Store(name as StoreName, policy)]),
  ) as Record<StoreName, Store>;
  /** The stores that hold the app's live objects. */
  readonly dataStores: readonly Store[] = Object.values(this.stores).filter(({ policy }) => policy.api);
  /** Every column of every store. */
  readonly roots: ReadonlySet<Table> = new Set(Object.values(this.stores).flatMap(({ columns }) => columns));

  listener: GraphListener | undefined;
  outcomes: Outcomes | undefined;
  /** While this is set, each change appends a function that undoes it. */
  undoLog: (() => void)[] | undefined;
  readonly #disordered = new Set<Table>();

  constructor() {
    for (const root of this.roots) this.nodes.set(root.id, root);
  }

  /** What the keys of the data stores hold. */
  storedValues(): Wire[] {
    return this.dataStores.flatMap(({ entries }) => [...entries.values()]);
  }

  isRoot(node: Node | undefined): boolean {
    return this.roots.has(node as Table);
  }

  /** Whether `persistProp` has been called for this key of AppStorage. */
  isPersisted(key: string): boolean {
    return this.stores.persistentStorage.opened.has(key);
  }

  /** Follows aliases. Any value that is not an alias is returned unchanged. */
  resolve<T extends Wire>(wire: T): T {
    if (!this.aliases.size || !isId(wire)) return wire;
    let id: Id = wire;
    for (let alias = this.aliases.get(id); alias; alias = this.aliases.get(id)) id = alias.to;
    return id as T;
  }

  /** Follows the aliases in an object's contents. It may return the same array, so the result must not be changed. */
  resolveAll(kind: Kind, contents: Wire[]): Wire[] {
    return this.aliases.size ? mapValues(kind, contents, (wire) => this.resolve(wire)) : contents;
  }

  nodeOf(wire: Wire | Absent): Node | undefined {
    return isId(wire) ? this.nodes.get(this.resolve(wire)) : undefined;
  }

  /** Creates a node. A known id is ignored: definitions are sent again only in case the node has been collected. */
  define([id, kind, className, contents, elementIds]: Definition): void {
    if (this.nodes.has(id) || this.aliases.has(id)) return;
    const resolved = this.resolveAll(kind, contents);
    this.#add(
      kind === 'array' ? new List(id, className, resolved, elementIds) : new Table(id, kind, className, resolved),
    );
  }

  #add(node: Node): void {
    this.listener?.nodeAdding(node);
    this.nodes.set(node.id, node);
    this.undoLog?.push(() => this.remove(node));
  }

  remove(node: Node): void {
    this.listener?.nodeRemoving(node);
    this.nodes.delete(node.id);
    this.undoLog?.push(() => this.#add(node));
  }

  alias(id: Id, alias: Alias): void {
    const node = this.nodes.get(id);
    // Only a malformed snapshot can ask for this. It would lose a store, or make `resolve` loop for ever.
    if (this.isRoot(node) || this.aliases.has(id) || this.resolve(alias.to) === id)
      throw new Error('The alias is malformed.');
    if (node) this.remove(node);
    this.aliases.set(id, alias);
    this.undoLog?.push(() => this.removeAlias(id));
  }

  /** Cannot be undone. */
  removeAlias(id: Id): void {
    const alias = this.aliases.get(id);
    if (alias) this.listener?.aliasRemoving?.(id, alias.to);
    this.aliases.delete(id);
  }

  /** Removes garbage, and so ends a round of collection. It cannot be undone. */
  collect(ids: Id[]): void {
    for (const id of ids) {
      const node = this.nodes.get(id);
      if (node) this.remove(node);
      this.aliases.delete(id);
    }
    this.pendingCollection.clear();
  }

  reclass(id: Id, className: string): void {
    const node = this.nodeOf(id);
    if (!node) return;
    const before = node.className;
    node.className = className;
    this.undoLog?.push(() => this.reclass(node.id, before));
  }

  /** Sets an entry, or removes it if `value` is ABSENT. */
  put(table: Table, key: Wire, value: Wire | Absent): void {
    const held = this.#heldIds(table, key);
    if (held) for (const synonym of held.slice(1)) this.#putUndoably(table, synonym, ABSENT);
    this.#putUndoably(table, held ? held[0] : key, value);
  }

  /** Whether `put` would alter the table. */
  wouldChange(table: Table, key: Wire, value: Wire | Absent): boolean {
    const held = this.#heldIds(table, key);
    return held ? held.length > 1 || !Object.is(table.get(held[0]), value) : !Object.is(table.get(key), value);
  }

  /**
   * Finds a Map's key or a Set's member that may be stored under an id which has since become an alias. Returns the ids
   * under which the table has `key`, or else the id to add it under. Undefined means that no alias can apply.
   */
  #heldIds(table: Table, key: Wire): Id[] | undefined {
    if (!this.aliases.size || !hasValueKeys(table.kind) || !isId(key)) return undefined;
    const id = this.resolve(key);
    const held = [id, ...this.aliases.keys()].filter((each) => table.has(each) && this.resolve(each) === id);
    return held.length ? held : [id];
  }

  #putUndoably(table: Table, name: Wire, value: Wire | Absent): void {
    const before = table.get(name);
    if (this.undoLog) {
      const restorePosition = value === ABSENT && before !== ABSENT ? table.rememberPosition(name) : undefined;
      this.undoLog.push(() => {
        this.#put(table, name, table.get(name), before);
        restorePosition?.();
        if (restorePosition) this.#disordered.add(table);
      });
    }
    this.#put(table, name, before, value === ABSENT ? value : this.resolve(value));
  }

  #put(table: Table, key: Wire, before: Wire | Absent, value: Wire | Absent): void {
    this.listener?.entryChanging(table, key, before, value);
    table.put(key, value);
  }

  splice(list: List, start: number, count: number, elementIds: readonly number[], values: readonly Wire[]): void {
    if (this.undoLog) {
      const oldElementIds = list.elementIds.slice(start, start + count);
      const oldValues = list.values.slice(start, start + count);
      this.undoLog.push(() => this.splice(list, start, elementIds.length, oldElementIds, oldValues));
    }
    this.listener?.itemsChanging(list, start, count);
    replaceRange(list.elementIds, start, count, elementIds);
    replaceRange(list.values, start, count, this.aliases.size ? values.map((wire) => this.resolve(wire)) : values);
  }

  /**
   * Moves the entries whose removal was undone back to their old positions. This needs a sort, and redoing the batch
   * usually removes them again, so it is put off until the order matters.
   */
  restoreOrder(): void {
    for (const table of this.#disordered) if (table.restoreOrder()) this.listener?.reordered?.(table);
    this.#disordered.clear();
  }
}
