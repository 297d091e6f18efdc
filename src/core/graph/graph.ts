import { replaceRange } from '../base/arrays.ts';
import { ABSENT, type Absent } from '../base/identity.ts';
import { hasValueKeys, type Id, type Kind, mapValues } from '../base/kinds.ts';
import { NodeMap } from './node-map.ts';
import { type Alias, type List, type Node, nodeFrom, type Table, type TableKey } from './nodes.ts';
import { POLICIES, type StoreName } from './policies.ts';
import { idsIn, type Segment, unpack } from './segments.ts';
import { Store } from './store.ts';
import { type Definition, isId, type Wire } from './wire.ts';

const BYTES_PER_NODE = 100;

/** Hears of each change just before it is made. */
export interface GraphListener {
  entryChanging(table: Table, key: Wire, before: Wire | Absent, value: Wire | Absent): void;
  itemsChanging(list: List, start: number, count: number, elementIds: readonly number[], values: readonly Wire[]): void;
  /** These two are not called for a node that is added or removed as part of a segment. */
  nodeAdding?(node: Node): void;
  nodeRemoving?(node: Node): void;
  /** Whether the listener has to hear of it if that node is added. Its segment is then unpacked. */
  holds?: ((id: Id) => boolean) | undefined;
  collecting?(ids: Id[]): void;
  reclassing?(id: Id): void;
  aliasAdding?(id: Id): void;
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
  readonly nodes = new NodeMap(this.roots);

  listener: GraphListener | undefined;
  outcomes: Outcomes | undefined;
  /** While this is set, each change appends a function that undoes it. */
  undoLog: (() => void)[] | undefined;
  readonly #disordered = new Set<Table>();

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
    if (!this.knows(id)) this.#add(nodeFrom([id, kind, className, this.resolveAll(kind, contents), elementIds]));
  }

  /** Creates the segment's nodes, and leaves them packed if it can. It cannot be undone. */
  addSegment(segment: Segment): void {
    if (this.mayStayPacked(segment)) this.nodes.setSegment(segment[0], segment);
    else for (const definition of unpack(segment)) if (!this.knows(definition[0])) this.#add(nodeFrom(definition));
  }

  /** Whether the segment can be added as it is: the graph has none of its ids, and the listener need not hear of any. */
  mayStayPacked(segment: Segment): boolean {
    const { nodes, aliases } = this;
    const holds = this.listener?.holds;
    const mayKnow = holds || aliases.size || nodes.hasUnpacked(segment[0]);
    return !nodes.packed.has(segment[0]) && !(mayKnow && idsIn(segment).some((id) => this.knows(id) || holds?.(id)));
  }

  /** Whether the id is that of a node or an alias. Unlike `nodeOf`, this unpacks nothing. */
  knows(id: Id): boolean {
    return this.nodes.has(id) || this.aliases.has(id);
  }

  #add(node: Node): void {
    this.listener?.nodeAdding?.(node);
    this.nodes.add(node);
    this.undoLog?.push(() => this.remove(node));
  }

  remove(node: Node): void {
    this.listener?.nodeRemoving?.(node);
    this.nodes.delete(node.id);
    this.undoLog?.push(() => this.#add(node));
  }

  alias(id: Id, alias: Alias): void {
    const node = this.nodes.get(id);
    // Only a malformed snapshot can ask for this. It would lose a store, or make `resolve` loop for ever.
    if (this.isRoot(node) || this.aliases.has(id) || this.resolve(alias.to) === id)
      throw new Error('The alias is malformed.');
    this.listener?.aliasAdding?.(id);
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
    this.listener?.collecting?.(ids);
    const garbage = new Set(ids);
    for (const id of ids) {
      const segment = this.nodes.segmentOf(id);
      if (segment && idsIn(segment).every((each) => garbage.has(each))) this.nodes.setSegment(segment[0], undefined);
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
    if (className === before) return;
    this.listener?.reclassing?.(node.id);
    this.nodes.touch(node.id);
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
    this.nodes.touch(table.id);
    table.put(key, value);
  }

  splice(list: List, start: number, count: number, elementIds: readonly number[], values: readonly Wire[]): void {
    if (this.undoLog) {
      const oldElementIds = list.elementIds.slice(start, start + count);
      const oldValues = list.values.slice(start, start + count);
      this.undoLog.push(() => this.splice(list, start, elementIds.length, oldElementIds, oldValues));
    }
    const resolved = this.aliases.size ? values.map((wire) => this.resolve(wire)) : values;
    this.listener?.itemsChanging(list, start, count, elementIds, resolved);
    this.nodes.touch(list.id);
    replaceRange(list.elementIds, start, count, elementIds);
    replaceRange(list.values, start, count, resolved);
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

/** Estimates the graph's size in bytes, without the cost of measuring it. */
export function weightOf({ nodes, stores }: Graph): number {
  return BYTES_PER_NODE * (nodes.size + stores.appStorage.size + stores.persistentStorage.size);
}
