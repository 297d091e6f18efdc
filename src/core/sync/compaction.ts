import type { Id } from '../base/kinds.ts';
import { applyOperations } from '../graph/apply.ts';
import { graphFrom } from '../graph/conform.ts';
import { diffList, diffTable } from '../graph/diff/diff.ts';
import type { Graph } from '../graph/graph.ts';
import { subscribersOf } from '../graph/key-operations.ts';
import { List, type Node, type Table } from '../graph/nodes.ts';
import { APP_STORAGE, Op, type Operation, split } from '../graph/operations.ts';
import { OPEN } from '../graph/store.ts';
import { definitionsOf, definitionsUnder, describeGraph, reachableFrom } from '../graph/traverse.ts';
import type { Definition, Wire } from '../graph/wire.ts';
import { Batch } from './batch.ts';
import type { Ids } from './ids.ts';

/**
 * Rewrites a long batch as a short one that has the same effect on any app that the context may later join. Most of
 * that effect is the difference between the states before and after the batch. The rest, such as which values were only
 * defaults, is found by replaying the batch on a copy of the graph.
 *
 * Call it while the batch is undone. The result is undone too.
 */
export function compacted({ graph, operations, reported }: Batch, ids: Ids): Batch {
  graph.restoreOrder();
  const copy = graphFrom(describeGraph(graph).operations);
  const intentions = new Intentions(graph, copy);
  for (const operation of split(operations)) {
    intentions.note(operation);
    applyOperations(copy, operation);
  }
  const batch = new Batch(graph, reported);
  intentions.restate(batch, ids);
  batch.undo();
  return batch;
}

/** What a batch's writes meant, where its final state cannot tell: for instance, whether a value is only a default. */
class Intentions {
  readonly #first: Graph;
  readonly #last: Graph;
  /** By `entryName`: each key's default, with its objects as they were when it was set. */
  readonly #defaults = new Map<string, { operation: Operation; definitions: Definition[] }>();
  /** By `entryName`: the deletions and erasures, which have to be made in the app too. */
  readonly #removals = new Map<string, Operation>();
  /** The keys of AppStorage that were set. */
  readonly #written = new Set<string>();
  /** Whether each field of a default has been written. Even a write of the same value must reach the app's data. */
  readonly #defaultFields = new Map<Id, Map<Wire, boolean>>();
  readonly #toSave = new Set<Id>();

  /** `last` starts as a copy of `first`, and takes each operation after that has been noted. */
  constructor(first: Graph, last: Graph) {
    this.#first = first;
    this.#last = last;
  }

  note(operation: Operation): void {
    const [op, id, key] = operation;
    const table = this.#last.nodeOf(id as Id) as Table;
    if (op === Op.Save) this.#toSave.add(id);
    else if (op === Op.Default && this.#last.isRoot(table)) this.#noteDefault(table, operation);
    else if (op === Op.Erase || (op === Op.Delete && this.#last.isRoot(table))) this.#noteRemoval(operation);
    else if (op !== Op.Set && op !== Op.Delete) return;
    else if (id === APP_STORAGE) this.#written.add(key as string);
    else if (this.#defaultFields.get(id)?.has(key)) this.#defaultFields.get(id)?.set(key, true);
  }

  /** Fills an empty batch on the first graph, so that it gives the last state. */
  restate(batch: Batch, ids: Ids): void {
    const [graph, last] = [this.#first, this.#last];
    const define = (definition: Definition): void => {
      if (!graph.nodes.has(definition[0])) batch.define(definition);
    };
    for (const { definitions } of this.#defaults.values()) definitions.forEach(define);
    const known = graph.nodes.ids().filter((id) => !graph.isRoot(graph.nodes.get(id)));
    const objects = definitionsOf(last, reachableFrom(last, [...last.storedValues(), ...known]));
    objects.forEach(define);

    // A key that has a subscriber cannot be deleted, so subscriptions end first and start again below.
    for (const key of graph.stores.appStorage.opened.names()) {
      for (const context of subscribersOf(graph, key)) batch.add([Op.Unsubscribe, key, context]);
    }
    for (const operation of this.#removals.values()) batch.add(operation);
    this.#restateAppStorage(batch);
    for (const { operation } of this.#defaults.values()) if (operation[1] !== APP_STORAGE) batch.add(operation);
    for (const definition of objects) this.#restateObject(definition, batch, ids);
    for (const id of this.#toSave) if (graph.nodes.has(id)) batch.add([Op.Save, id]);
  }

  #noteDefault(table: Table, operation: Extract<Operation, { 0: Op.Default }>): void {
    const [op, id, key, value, , replaces] = operation;
    if (table.has(key) && !replaces.length) return;
    const definitions = definitionsUnder(this.#last, value);
    this.#defaults.set(entryName(op, id, key), { operation, definitions });
    for (const [node, kind, , contents] of definitions) {
      if (kind === 'array' || this.#defaultFields.has(node)) continue;
      const fields = contents.filter((_, index) => index % 2 === 0);
      this.#defaultFields.set(node, new Map(fields.map((field) => [field, false])));
    }
  }

  #noteRemoval(operation: Operation): void {
    const [op, id, key] = operation as [Op, Id, string];
    const name = entryName(op, id, key);
    for (const [node] of this.#defaults.get(name)?.definitions ?? []) this.#defaultFields.delete(node);
    this.#defaults.delete(name);
    if (id === APP_STORAGE) this.#written.delete(key);
    // A key of AppStorage that was created and deleted again needs no operation, and must not make the batch grow.
    if (id !== APP_STORAGE || this.#first.stores.appStorage.has(key)) this.#removals.set(name, operation);
  }

  #restateAppStorage(batch: Batch): void {
    const [graph, last] = [this.#first, this.#last];
    const { appStorage, persistentStorage, environment } = last.stores;
    const defaultOf = (key: string): Operation | undefined =>
      this.#defaults.get(entryName(Op.Default, APP_STORAGE, key))?.operation;
    const set = (key: string): void => batch.add([Op.Set, APP_STORAGE, key, appStorage.get(key) as Wire]);
    for (const [key, value] of appStorage.entries as Map<string, Wire>) {
      const keyDefault = defaultOf(key);
      const mustExist = appStorage.opened.has(key) || last.isPersisted(key) !== graph.isPersisted(key);
      if (keyDefault) batch.add(keyDefault);
      else if (this.#written.has(key)) set(key);
      else if (mustExist) batch.add([Op.Default, APP_STORAGE, key, value, '', []]);
      for (const context of subscribersOf(last, key)) batch.add([Op.Subscribe, key, context]);
    }
    // Keys are persisted before their defaults are written to. The other order would discard the saved data.
    for (const key of persistentStorage.opened.names())
      if (!graph.isPersisted(key)) batch.add([Op.Persist, APP_STORAGE, key]);
    for (const key of environment.opened.names()) batch.add([Op.Set, environment.opened.id, key, OPEN]);
    for (const key of this.#written) if (defaultOf(key)) set(key);
  }

  #restateObject([id, , , contents]: Definition, batch: Batch, ids: Ids): void {
    const node = this.#first.nodes.get(id) as Node;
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

/** An erasure has a name of its own, since it removes a record from the disk and may leave the key's value. */
function entryName(op: Op, store: Id, key: string): string {
  return `${op === Op.Erase} ${store} ${key}`;
}
