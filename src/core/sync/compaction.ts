import type { Id } from '../base/kinds.ts';
import { applyOperations } from '../graph/apply.ts';
import { graphFrom } from '../graph/conform.ts';
import { diffList, diffTable } from '../graph/diff/diff.ts';
import type { Graph } from '../graph/graph.ts';
import type { IdScope } from '../graph/id-scopes.ts';
import { subscribersOf } from '../graph/key-operations.ts';
import type { Table } from '../graph/nodes.ts';
import { List } from '../graph/nodes.ts';
import type { Operation } from '../graph/operations.ts';
import { Op, split } from '../graph/operations.ts';
import { OPEN } from '../graph/store.ts';
import { definitionsOf, definitionsUnder, operationsToRebuild, reachableFrom } from '../graph/traverse.ts';
import type { Definition, Wire } from '../graph/wire.ts';
import { Batch } from './batch.ts';
import { isUnpersist } from './blind-migration.ts';
import type { Ids } from './ids.ts';
import { v2Tables } from './retained-state.ts';

interface KeyDefault {
  value: Wire;
  idScope: IdScope;
  /** The value as it was when it became the default. */
  definitions: Definition[];
}

/**
 * Rewrites a long batch as a short one with the same effect on any app that it may later join. Most of that effect is
 * the difference between the first state and the last. The rest, such as which values were only defaults, is noted
 * while the batch is replayed on a copy of the graph.
 */
export function compacted({ graph, operations, reported }: Batch, ids: Ids): Batch {
  graph.restoreOrder();
  const copy = graphFrom(operationsToRebuild(graph));
  const intentions = new Intentions(copy);
  for (const operation of split(operations)) {
    intentions.note(copy, operation);
    applyOperations(copy, operation);
  }
  const batch = new Batch(graph, reported);
  intentions.restate(copy, batch, ids);
  batch.undo();
  return batch;
}

/** What the writes of a batch meant, as far as the last state does not show it. */
class Intentions {
  readonly #defaults = new Map<string, KeyDefault>();
  readonly #written = new Set<string>();
  readonly #deleted = new Set<string>();
  readonly #erased = new Set<string>();
  /** The same for the V2 stores: what was connected, what was removed before that, and what is to be saved. */
  readonly #connects = new Map<string, { operation: Operation; definitions: Definition[] }>();
  readonly #removals = new Map<string, Operation>();
  readonly #toSave = new Set<Id>();
  /** For the fields that defaults started with: whether they have been written since, if only with the same value. */
  readonly #defaultFields = new Map<Id, Map<Wire, boolean>>();
  /** The keys that were there before any write. Deleting another leaves nothing to say. */
  readonly #firstKeys: ReadonlySet<Wire>;

  constructor(graph: Graph) {
    this.#firstKeys = new Set(graph.stores.appStorage.entries.keys());
  }

  /** Call before the operation is applied. */
  note(graph: Graph, operation: Operation): void {
    const { appStorage } = graph.stores;
    const isOnV2Store = (id: Id): boolean => v2Tables(graph).some((table) => table.id === id);
    switch (operation[0]) {
      case Op.Default: {
        const [, id, key, value, idScope, replaces] = operation;
        if (id === appStorage.id) {
          if (!appStorage.has(key))
            this.#defaults.set(key, { value, idScope, definitions: this.#snapshot(graph, value) });
        } else if (isOnV2Store(id) && (replaces.length || !(graph.nodeOf(id) as Table).has(key))) {
          this.#connects.set(entryName(operation), { operation, definitions: this.#snapshot(graph, value) });
        }
        break;
      }
      case Op.Set:
      case Op.Delete:
        if (isOnV2Store(operation[1])) this.#noteRemoval(operation);
        else if (operation[0] === Op.Delete && operation[1] === appStorage.id)
          this.#noteDeleted(operation[2] as string);
        else this.#noteWrite(graph, operation[1], operation[2]);
        break;
      case Op.Erase:
        if (isUnpersist(operation)) this.#erased.add(operation[2]);
        else this.#noteRemoval(operation);
        break;
      case Op.Save:
        this.#toSave.add(operation[1]);
        break;
    }
  }

  #noteWrite(graph: Graph, id: Id, key: Wire): void {
    if (id === graph.stores.appStorage.id) this.#written.add(key as string);
    const fields = this.#defaultFields.get(id);
    if (fields?.has(key)) fields.set(key, true);
  }

  #snapshot(graph: Graph, value: Wire): Definition[] {
    const definitions = definitionsUnder(graph, value);
    for (const [id, kind, , contents] of definitions) {
      if (kind === 'array' || this.#defaultFields.has(id)) continue;
      this.#defaultFields.set(
        id,
        new Map(contents.filter((_, index) => index % 2 === 0).map((field) => [field, false])),
      );
    }
    return definitions;
  }

  #forget(offered: { definitions: Definition[] } | undefined): void {
    for (const [id] of offered?.definitions ?? []) this.#defaultFields.delete(id);
  }

  #noteDeleted(key: string): void {
    this.#forget(this.#defaults.get(key));
    this.#defaults.delete(key);
    this.#written.delete(key);
    if (this.#firstKeys.has(key)) this.#deleted.add(key);
  }

  #noteRemoval(operation: Operation): void {
    const name = entryName(operation);
    this.#forget(this.#connects.get(name));
    this.#connects.delete(name);
    this.#removals.set(name, operation);
  }

  /** Fills an empty `batch`, whose graph is in the first state, so that it gives the state of `last`. */
  restate(last: Graph, batch: Batch, ids: Ids): void {
    const { graph } = batch;
    const define = (definition: Definition): void => {
      if (!graph.nodes.has(definition[0])) batch.define(definition);
    };
    for (const { definitions } of [...this.#defaults.values(), ...this.#connects.values()]) definitions.forEach(define);
    const known = [...graph.nodes.values()].filter((node) => !graph.isRoot(node)).map(({ id }) => id);
    const objects = definitionsOf(last, reachableFrom(last, [...last.storedValues(), ...known]));
    objects.forEach(define);
    this.#restateKeys(last, batch);
    for (const operation of this.#removals.values()) batch.add(operation);
    for (const { operation } of this.#connects.values()) batch.add(operation);
    for (const definition of objects) this.#restateObject(definition, batch, ids);
    for (const id of this.#toSave) if (graph.nodes.has(id)) batch.add([Op.Save, id]);
  }

  #restateKeys(last: Graph, batch: Batch): void {
    const { graph } = batch;
    const { id } = graph.stores.appStorage;
    const values = last.stores.appStorage.entries as Map<string, Wire>;
    for (const key of this.#erased) batch.add([Op.Erase, graph.stores.persistentStorage.id, key]);
    for (const key of graph.stores.appStorage.opened.names()) {
      for (const context of subscribersOf(graph, key)) batch.add([Op.Unsubscribe, key, context]);
    }
    for (const key of this.#deleted) batch.add([Op.Delete, id, key]);
    for (const [key, value] of values) {
      const offered = this.#defaults.get(key);
      if (offered) batch.add([Op.Default, id, key, offered.value, offered.idScope, []]);
      else if (this.#written.has(key)) batch.put(graph.stores.appStorage, key, value);
      else if (last.stores.appStorage.opened.has(key) || last.isPersisted(key) !== graph.isPersisted(key)) {
        batch.add([Op.Default, id, key, value, '', []]);
      }
      for (const context of subscribersOf(last, key)) batch.add([Op.Subscribe, key, context]);
    }
    // Before the writes to defaults, so that those are made to the saved data and do not replace it.
    for (const key of last.stores.persistentStorage.opened.names()) {
      if (!graph.isPersisted(key)) batch.add([Op.Persist, id, key]);
    }
    for (const key of last.stores.environment.opened.names()) batch.put(graph.stores.environment.opened, key, OPEN);
    for (const key of this.#written)
      if (this.#defaults.has(key)) batch.put(graph.stores.appStorage, key, values.get(key));
  }

  #restateObject([id, , , contents]: Definition, batch: Batch, ids: Ids): void {
    const node = batch.graph.nodes.get(id) as Table | List;
    if (node instanceof List) {
      for (const operation of diffList(node, contents)?.finish(ids.elementIds) ?? []) batch.add(operation);
      return;
    }
    for (const [key, value] of diffTable(node, contents)) batch.put(node, key, value);
    for (const [field, isWritten] of this.#defaultFields.get(id) ?? []) {
      if (isWritten) batch.put(node, field, node.get(field));
    }
  }
}

/** The table and key that an operation on a V2 store is about. */
function entryName(operation: Operation): string {
  return JSON.stringify([operation[0] === Op.Erase, operation[1], operation[2]]);
}
