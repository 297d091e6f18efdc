import { ABSENT, type Absent } from '../base/identity.ts';
import type { Id } from '../base/kinds.ts';
import { ListWindows } from '../graph/diff/list-windows.ts';
import type { Graph, GraphListener } from '../graph/graph.ts';
import { List, type Node, type Table } from '../graph/nodes.ts';
import { isId, type Wire } from '../graph/wire.ts';

/**
 * How a rebase changed one table. Unless it is `reordered`, its new order is the old one without the `appended` keys,
 * followed by those. Undoing and redoing an addition also counts as appending, so the order has really changed only if
 * the table is `contended` or a value differs.
 */
export interface TableChange {
  /** What each touched entry held at the start. */
  before: Map<Wire, Wire | Absent>;
  /** The keys that were added, or removed and added again, in their new order. */
  appended: Set<Wire>;
  /** Whether keys may have been added or removed by something other than undoing and redoing the same writes. */
  contended: boolean;
  /** Whether the order changed in some other way. */
  reordered: boolean;
}

/** Which parts of the state the app has read. Changes to other parts need no tracking: they are read on demand. */
export interface Holdings {
  /** Whether the app has an object for that node. */
  holds(id: Id): boolean;
  /** Whether the app has used that key of AppStorage. */
  holdsKey(key: string): boolean;
  /** If set, this is called for every place that another context writes, whether or not the app holds it. */
  readonly onForeignWrite: ((node: Node, key?: Wire) => void) | undefined;
}

/**
 * The net effect of a rebase on the objects that this context holds. It records their state at the start, so that
 * writes which were undone and then redone cancel out.
 */
export class Changes implements GraphListener {
  readonly tables = new Map<Id, TableChange>();
  readonly lists = new Map<Id, ListWindows>();
  /** Nodes that were removed from the graph, even if they were then added again. */
  readonly removed = new Set<Id>();
  /** Nodes that had been collected, and have been defined again. */
  readonly revived = new Set<Id>();
  /** The nodes that other contexts have defined, and those that the hub has collected, whether held or not. */
  readonly added: Node[] = [];
  readonly collected = new Map<Id, Node>();
  /** The old target of each alias that was removed. */
  readonly removedAliases = new Map<Id, Id>();
  /** Keys that another context set to the object they already held, which is ArkUI's way of asking for a refresh. */
  readonly refreshed = new Set<Wire>();
  /** The nodes that this context's own batches ask to have saved. */
  readonly toSave = new Set<Id>();
  /** Whether the operations being applied are another context's. */
  foreign = false;
  /** Whether another context's operation has written anything. */
  hasForeign = false;
  /** Whether this rebase joins an app, after the context has worked without one. */
  isJoin = false;
  /** Unset for a first snapshot, of which the app cannot hold anything. */
  holds: GraphListener['holds'] = (id) => this.#app.holds(id);
  readonly #graph: Graph;
  readonly #app: Holdings;

  constructor(graph: Graph, app: Holdings) {
    this.#graph = graph;
    this.#app = app;
  }

  entryChanging(table: Table, key: Wire, before: Wire | Absent, value: Wire | Absent): void {
    if (this.foreign) this.#noteForeignWrite(table, key);
    if (!this.#matters(table, key, before === ABSENT || value === ABSENT)) return;
    const change = this.#changeOf(table);
    if (!change.before.has(key)) change.before.set(key, before);
    if (value === ABSENT) change.appended.delete(key);
    else if (before === ABSENT) change.appended.add(key);
    // Through an alias, this context's own writes may be redone on a table that they had not touched before.
    const isNews = this.foreign || (this.#graph.aliases.size > 0 && table !== this.#graph.stores.appStorage);
    if (isNews && (value === ABSENT) !== (before === ABSENT)) change.contended = true;
    if (table !== this.#graph.stores.appStorage) return;
    if (this.foreign && isId(value)) this.refreshed.add(key);
    else if (this.refreshed.size) this.refreshed.delete(key);
  }

  itemsChanging(list: List, start: number, count: number): void {
    if (this.foreign) this.#noteForeignWrite(list);
    if (!this.#app.holds(list.id)) return;
    const windows = this.lists.get(list.id) ?? new ListWindows();
    this.lists.set(list.id, windows);
    windows.cover(list, start, start + count);
  }

  nodeRemoving(node: Node): void {
    if (this.foreign) this.collected.set(node.id, node);
    if (!this.#app.holds(node.id)) return;
    this.removed.add(node.id);
    if (node instanceof List) this.itemsChanging(node, 0, node.length);
    else for (const [key, value] of node.entries) this.entryChanging(node, key, value, ABSENT);
  }

  nodeAdding(node: Node): void {
    if (this.foreign) this.added.push(node);
    if (!this.#app.holds(node.id)) return;
    if (!this.removed.has(node.id)) this.revived.add(node.id);
    if (node instanceof List) return;
    if (this.foreign) this.#changeOf(node).contended = true;
    for (const [key, value] of node.entries) this.entryChanging(node, key, ABSENT, value);
  }

  aliasRemoving(id: Id, to: Id): void {
    this.removedAliases.set(id, to);
  }

  saveRequested(id: Id): void {
    if (!this.foreign) this.toSave.add(id);
  }

  reordered(table: Table): void {
    const change = this.tables.get(table.id);
    if (change) change.reordered = true;
  }

  #noteForeignWrite(node: Node, key?: Wire): void {
    this.hasForeign = true;
    this.#app.onForeignWrite?.(node, key);
  }

  #matters(table: Table, key: Wire, isAddedOrRemoved: boolean): boolean {
    if (table === this.#graph.stores.appStorage) return isAddedOrRemoved || this.#app.holdsKey(key as string);
    return this.#graph.isRoot(table) || this.#app.holds(table.id);
  }

  #changeOf({ id }: Table): TableChange {
    let change = this.tables.get(id);
    if (!change) {
      change = { before: new Map(), appended: new Set(), contended: false, reordered: false };
      this.tables.set(id, change);
    }
    return change;
  }
}
