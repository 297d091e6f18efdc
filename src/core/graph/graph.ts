import { replaceRange } from '../base/arrays.ts';
import { ABSENT, type Absent } from '../base/identity.ts';
import type { Id, Kind } from '../base/kinds.ts';
import { hasValueKeys, ID_MARK, mapValues } from '../base/kinds.ts';
import { List, type Node, Table } from './nodes.ts';
import { type Definition, isId, type Wire } from './wire.ts';

/** Sends what is addressed to an object of a default that lost on to its counterpart in the value that won. */
export interface Alias {
  to: Id;
  /** For an array: the winner's element id at the same index as each of the loser's. */
  elementIds?: Map<number, number>;
  /** The loser's element ids whose counterpart holds something else, or does not exist. */
  unlike?: Set<number>;
}

export interface TableKey {
  table: Table;
  key: string;
}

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

/** Hears what the context that made an operation should be told about its outcome. */
export interface Outcomes {
  /** The node belongs to the default of `entry`, which lost, and has no counterpart in the winner. */
  orphaned(id: Id, entry: TableKey): void;
  /** Something was written to the node. */
  wrote(id: Id): void;
  /** A change to an array was not made, since the item that it was meant for is not in the value that won. */
  dropped(list: Id): void;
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

  readonly roots: Table[] = [];
  /** AppStorage. */
  readonly app = this.#root('app');
  /** Values on disk whose keys nobody has named to `persistProp` in this run. */
  readonly saved = this.#root('saved');
  /** The keys for which AppStorage holds a default that nobody has written to, with that default's id scope. */
  readonly unwritten = this.#root('unwritten');
  /** The same the other way round, for the defaults that are objects: each id scope's key. */
  readonly unwrittenKeys = this.#root('unwrittenKeys');
  /** The id scopes of the V2 stores' defaults that nobody has written to. */
  readonly unwrittenObjects = this.#root('unwrittenObjects');
  readonly persisted = this.#root('persisted');
  readonly environment = this.#root('environment');
  /** The configuration that the app has chosen for itself. */
  readonly settings = this.#root('settings');
  /** For each key, the ids of the contexts that subscribe to it, with spaces between. */
  readonly subscribers = this.#root('subscribers');
  /** AppStorageV2, and the name of the type with which each of its keys was connected. */
  readonly objects = this.#root('objects');
  readonly objectTypes = this.#root('objectTypes');
  /** PersistenceV2: the table of every record, connected or not, by its name on disk. */
  readonly records = this.#root('records');
  /** The names on disk of the records, of either version, that could not be read. */
  readonly damaged = this.#root('damaged');
  /** The names of the records that were erased while the disk could not be read. */
  readonly erasedUnread = this.#root('erasedUnread');
  /** The area and type of each PersistenceV2 key that has been connected in this run. */
  readonly connections = this.#root('connections');
  /** The pages that show an inspector. While there are any, every context takes notes of what it reads. */
  readonly inspectors = this.#root('inspectors');

  listener: GraphListener | undefined;
  outcomes: Outcomes | undefined;
  /** While this is set, each change adds the way to undo it. */
  undoLog: (() => void)[] | undefined;
  readonly #disordered = new Set<Table>();

  #root(name: string): Table {
    const table = new Table(ID_MARK + name, 'object');
    this.roots.push(table);
    this.nodes.set(table.id, table);
    return table;
  }

  /** The tables that the V2 stores consist of. */
  get v2Roots(): Table[] {
    return [this.objects, this.objectTypes, this.records, this.damaged, this.connections];
  }

  /** The tables that hold the stores' values. */
  get stores(): Table[] {
    return [this.app, this.objects, this.records];
  }

  /** What each key of every store holds. */
  storedValues(): Wire[] {
    return this.stores.flatMap(({ entries }) => [...entries.values()]);
  }

  isRoot(node: Node | undefined): boolean {
    return this.roots.includes(node as Table);
  }

  /** Follows aliases. Anything that is not a aliased id comes back as it is. */
  resolve<T extends Wire>(wire: T): T {
    if (!this.aliases.size || !isId(wire)) return wire;
    let id: Id = wire;
    for (let alias = this.aliases.get(id); alias; alias = this.aliases.get(id)) id = alias.to;
    return id as T;
  }

  /** Follows the aliases in an object's contents, which are themselves the result if there are none. */
  resolveAll(kind: Kind, contents: Wire[]): Wire[] {
    return this.aliases.size ? mapValues(kind, contents, (wire) => this.resolve(wire)) : contents;
  }

  nodeOf(wire: Wire | Absent): Node | undefined {
    return isId(wire) ? this.nodes.get(this.resolve(wire)) : undefined;
  }

  /** Whether anything subscribes to an AppStorage key, so that it may not be deleted. */
  isHeld(key: string): boolean {
    return this.subscribers.has(key) || this.persisted.has(key) || this.environment.has(key);
  }

  /** Does nothing if the object is already known: its definition is only resent in case it is not. */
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
   * A Map or Set may have taken an object in before that was aliased, and then still has it by its old id. This gives
   * the ids under which the table has `key`, or the one under which it would add it; undefined if that is just `key`.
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
      const returnToPlace = value === ABSENT && before !== ABSENT ? table.keepPlace(name) : undefined;
      this.undoLog.push(() => {
        this.#put(table, name, table.get(name), before);
        returnToPlace?.();
        if (returnToPlace) this.#disordered.add(table);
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
   * Puts the entries whose removal was undone back in their places. That takes a sort, and most are removed again
   * when their batch is redone, so it waits until the order is needed.
   */
  restoreOrder(): void {
    for (const table of this.#disordered) if (table.restoreOrder()) this.listener?.reordered?.(table);
    this.#disordered.clear();
  }
}
