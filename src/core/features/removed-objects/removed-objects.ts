import type { ItemChange } from '../../base/arrays.ts';
import { ABSENT, type Absent } from '../../base/identity.ts';
import type { Id } from '../../base/kinds.ts';
import { warn } from '../../base/reporter.ts';
import type { Context } from '../../binding/context.ts';
import type { Commit, Part, WriteListener } from '../../binding/plugins.ts';
import type { List, Node, Table } from '../../graph/nodes.ts';
import { pathOfEntry, pathTo } from '../../graph/paths.ts';
import { reachableFrom } from '../../graph/traverse.ts';
import { isId, type Wire } from '../../graph/wire.ts';
import type { Changes } from '../../sync/changes.ts';
import { DroppedReferences } from './dropped-references.ts';

/** The place from which another context removed a reference. All the objects under that reference share it. */
interface Removal {
  holder: Id;
  key: Wire;
  /** Set when no warning is due: one has been given, or this context made the removal itself. */
  isSettled: boolean;
  /** Set once the place is known to be outside PersistenceV2, where only a write scope's writes get a warning. */
  isUnpersisted: boolean;
}

/**
 * Warns when the app changes an object that another context has removed, and expects that change to last: in a write
 * scope, or with any write in PersistenceV2. Only a search of all stores can tell a removal from the loss of a second
 * reference. So objects are just marked when they lose one, and the search waits until a marked object is written.
 */
export class RemovedObjects implements Part, WriteListener {
  readonly #context: Context;
  readonly #marks = new Map<Id, Removal>();
  /** The removals of the last change, which may turn out to be the commit of this context's own write scope. */
  #latest: Removal[] = [];
  /** The marked objects that have been written, and whether in a write scope. */
  readonly #written = new Map<Id, boolean>();

  constructor(context: Context) {
    this.#context = context;
    context.bindings.onForgotten = (id) => this.#marks.delete(id);
  }

  apply(changes: Changes): void {
    const { graph, scope } = this.#context.replica;
    if (scope) return;
    const { dropped, attached } = new DroppedReferences(graph, changes);
    for (const [id, holder] of attached) if (this.#marks.has(id) && !this.#marks.has(holder.id)) this.#unmark([id]);
    if (this.#latest.length) this.#latest = [];
    // In an app that has nothing in PersistenceV2, no plain write needs a search.
    const { persistenceV2 } = graph.stores;
    const isUnpersisted = !persistenceV2.size && !changes.tables.has(persistenceV2.id);
    for (const { holder, key, ids } of dropped) {
      const isKey = graph.isRoot(holder);
      const removal = { holder: holder.id, key, isSettled: !changes.hasForeign, isUnpersisted };
      const visits = ids.map((id): [Id, Node?] => [id]);
      this.#latest.push(removal);
      for (const [id, parent] of visits) {
        const node = graph.nodes.get(id) ?? changes.collected.get(id);
        const mark = this.#marks.get(id);
        const isMoved = (attached.get(id) ?? parent) !== parent;
        if (!node || node === holder || isMoved || mark === removal || (mark && !mark.isSettled && !isKey)) continue;
        // The table of a record is the only node that has no object and yet leads to one.
        if (this.#context.bindings.get(id)) this.#marks.set(id, removal);
        else if (parent || holder !== graph.stores.persistenceV2) continue;
        node.forEachReference((child) => visits.push([graph.resolve(child), node]));
      }
    }
    // Listen only while something is marked, so that writes usually cost nothing extra.
    const { writeListeners } = this.#context.encoder;
    if (this.#marks.size) writeListeners.add(this);
    else writeListeners.delete(this);
    // These writes were still pending when the object was removed.
    for (const id of changes.toSave) this.#noteWrite(id, false);
  }

  committed({ isEmpty, written }: Commit): void {
    if (!isEmpty) for (const removal of this.#latest) removal.isSettled = true;
    if (this.#marks.size) for (const id of written) this.#noteWrite(id, true);
  }

  touching(id: Id): void {
    if (!this.#context.replica.scope) this.#noteWrite(id, false);
  }

  writing(table: Table, key: Wire, value: Wire | Absent): void {
    const { graph } = this.#context.replica;
    const before = table.get(key);
    if (graph.isRoot(table) && value === ABSENT && isId(before)) this.#unmark(reachableFrom(graph, [before]));
    else if (graph.wouldChange(table, key, value)) this.#takingOut(table, [before, key]);
  }

  editing(list: List, _change: ItemChange, start: number, count: number): void {
    const { encoder } = this.#context;
    this.#takingOut(
      list,
      Array.from({ length: count }, (_, n) => encoder.itemAt(list, start + n)),
    );
  }

  #noteWrite(id: Id, isInScope: boolean): void {
    const removal = this.#marks.get(id);
    if (!removal || removal.isSettled) return;
    if (!isInScope && removal.isUnpersisted) return;
    // The check waits, because the rest of the run may store the object again.
    if (!this.#written.size) Promise.resolve().then(() => this.#check());
    this.#written.set(id, isInScope || this.#written.get(id) === true);
  }

  /** This context removes these from `holder` itself, so they get no warning, unless the holder is marked too. */
  #takingOut(holder: Node, wires: unknown[]): void {
    if (!this.#marks.has(holder.id)) this.#unmark(wires);
  }

  #unmark(wires: Iterable<unknown>): void {
    const { graph } = this.#context.replica;
    const ids = [...wires].filter(isId);
    for (const id of ids) {
      if (this.#marks.delete(graph.resolve(id))) graph.nodeOf(id)?.forEachReference((child) => ids.push(child));
    }
  }

  #check(): void {
    const { encoder, replica } = this.#context;
    encoder.finishDrafts();
    const stored = reachableFrom(replica.graph, replica.graph.storedValues());
    for (const id of this.#marks.keys()) if (stored.has(id)) this.#marks.delete(id);
    for (const [id, isInScope] of this.#written) {
      const removal = this.#marks.get(id);
      if (!removal || removal.isSettled || (removal.isUnpersisted && !isInScope)) continue;
      const place = this.#placeOf(removal);
      removal.isUnpersisted = !place.startsWith('PersistenceV2');
      if (removal.isUnpersisted && !isInScope) continue;
      removal.isSettled = true;
      warn(
        `${isInScope ? 'A transaction changed' : 'This context wrote to'} an object that another context has ` +
          `removed from ${place}, so the change is in no store and will not be saved. ` +
          'Connect or read the key again, and change the object that it gives.',
      );
    }
    this.#written.clear();
  }

  /** If the holder has been removed too, its own removal names the place. */
  #placeOf(removal: Removal): string {
    const { graph } = this.#context.replica;
    const chain = new Set([removal]);
    for (const { holder } of chain) chain.add(this.#marks.get(holder) ?? removal);
    const { holder, key } = [...chain].pop() as Removal;
    const table = graph.nodes.get(holder) as Table;
    return graph.isRoot(table) ? pathOfEntry(graph, { table, key: key as string }) : pathTo(graph, holder);
  }
}
