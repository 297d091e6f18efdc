import type { ItemChange } from '../base/arrays.ts';
import { bytesOf } from '../base/bytes.ts';
import { BusinessError } from '../base/errors.ts';
import { ABSENT, type Absent, isObject } from '../base/identity.ts';
import { hasValueKeys, ID_MARK, type Id, mapValues } from '../base/kinds.ts';
import { BYTES_PER_ITEM, checkSize, MAX_BYTES } from '../base/limits.ts';
import { pathStep } from '../base/paths.ts';
import { diffList, diffTable } from '../graph/diff/diff.ts';
import { ListDraft } from '../graph/diff/list-draft.ts';
import { List, type Node, Table } from '../graph/nodes.ts';
import { Op } from '../graph/operations.ts';
import { pathTo } from '../graph/paths.ts';
import { definitionsOf, reachableFrom } from '../graph/traverse.ts';
import { encodePrimitive, type Wire } from '../graph/wire.ts';
import { staysLocal } from '../observe/access.ts';
import type { Observable } from '../observe/observable.ts';
import { observableOf } from '../observe/registry.ts';
import type { Sharing } from '../observe/sharing.ts';
import { ANYTHING } from '../observe/signal-names.ts';
import { observe } from '../observe/views/factory.ts';
import { bulkOfPrimitive, crossingClassName, type Found, type WalkOptions, walk } from '../observe/walk.ts';
import type { Replica } from '../sync/replica.ts';
import type { Bindings } from './bindings.ts';
import type { Context } from './context.ts';
import { keepFunctionInStep } from './function-fields.ts';
import { checkEditable, givesUnobserved, replaceLockedAliases } from './locked-objects.ts';
import type { ReadListener, WriteListener } from './plugins.ts';
import { Rechecks } from './rechecks.ts';

export interface EncodeOptions {
  /** The path of the value at that index, for error messages. */
  placeOf(index: number): string;
  /** Gives the ids of new objects, if they are not to be ordinary ones. */
  newId?(): Id;
  /**
   * Which shared objects to search for writes that no proxy saw. Unless set, those that were passed without a proxy.
   */
  unseenWrites?: 'anywhere' | 'nowhere';
  /** The values are Map keys or Set members. A frozen one is not copied, since a copy would be another key. */
  areKeys?: boolean;
  /** The size of the write so far, if it has other parts. */
  size?: WalkOptions['size'];
}

/** Turns the app's writes to shared objects into operations. */
export class Encoder implements Sharing {
  notes: ReadListener | undefined;
  readonly writeListeners = new Set<WriteListener>();
  /**
   * Gives a substitute for an object that cannot be stored: a Vue proxy, or in a simulation another context's object.
   */
  standInFor: WalkOptions['standInFor'];
  readonly #replica: Replica;
  readonly #bindings: Bindings;
  readonly #context: Context;
  readonly #drafts = new Map<List, ListDraft>();
  readonly #rechecks = new Rechecks();
  /** The objects that have had a traced write in this run, which is what makes PersistenceV2 save. */
  readonly #traced = new Map<Id, Observable>();

  constructor(context: Context) {
    this.#replica = context.replica;
    this.#bindings = context.bindings;
    this.#context = context;
  }

  put(target: Observable, key: unknown, value: unknown): unknown {
    const table = this.#nodeToWrite(target);
    if (!(table instanceof Table)) return value;
    this.read(target, key);
    const placeOf = (): string => this.#pathTo(table) + pathStep(table.kind, key);
    const removes = value === ABSENT || staysLocal(table.kind, value);
    const isValueKey = hasValueKeys(table.kind);
    if (removes && isValueKey && isObject(key) && !this.#nodeOf(observableOf(key))) return value;

    if (isValueKey) this.#context.stale.refuse(observableOf(key));
    const size = { bytes: isValueKey ? 0 : (key as string).length };
    const name = isValueKey ? this.encode([key], { placeOf, size, areKeys: true })[0] : (key as string);
    const values = [value];
    const wire: Wire | Absent = removes ? ABSENT : this.encode(values, { placeOf, size })[0];
    const isChange = this.#replica.graph.wouldChange(table, name, wire) || this.#replica.mayBeAliased(table);
    this.announce(table, name, wire);
    if (isChange) this.#replica.put(table, name, wire);
    if ((isChange || isObject(value)) && target.isTraced(key)) this.#noteTracedWrite(target, table);
    const { scope } = this.#replica;
    if (scope) keepFunctionInStep(scope, this.#context, target, table, key, value);
    return values[0];
  }

  putItems(target: Observable, change: ItemChange, start: number, count: number, items: unknown[]): void {
    const list = this.#nodeToWrite(target);
    if (!(list instanceof List)) return;
    if (!Object.isExtensible(target.raw)) checkEditable(target.raw, count, items.length, () => this.#pathTo(list));
    // If a write has bypassed the proxy, the array's indexes differ from the node's, so that write is sent first.
    if (!this.#linesUp(target.raw as unknown[], list, start, count)) this.#resendAll([target.raw]);
    const placeOf = (index: number): string => this.#pathTo(list) + pathStep('array', start + index);
    // Reordering sends no values, so the size limit does not apply.
    const size = { bytes: change === 'reorder' ? Number.NEGATIVE_INFINITY : BYTES_PER_ITEM * items.length };
    const values = this.encode(items, { placeOf, size });
    if (this.writeListeners.size)
      for (const each of this.writeListeners) each.editing(list, change, start, count, values);
    if (change === 'assign' && this.#replica.mayBeAliased(list)) this.#reassignEqualItems(list, start, values);
    this.#replica.scope?.readAround(list, start, count, (target.raw as unknown[]).length);
    if (target.isTraced()) this.#noteTracedWrite(target, list);
    const draft = this.#drafts.get(list) ?? new ListDraft(list);
    this.#drafts.set(list, draft);
    draft.edit(change, start, count, values);
    this.#replica.sealSoon();
  }

  /** Tells the write listeners. Call just before writing an entry to the replica. */
  announce(table: Table, key: Wire, value: Wire | Absent): void {
    if (this.writeListeners.size) for (const each of this.writeListeners) each.writing(table, key, value);
  }

  recheck(target: Observable): void {
    this.#rechecks.due.add(target.raw);
    this.#replica.sealSoon();
  }

  holds(target: Observable): boolean {
    return this.#nodeOf(target) !== undefined;
  }

  read(target: Observable, signal: unknown): void {
    const { scope } = this.#replica;
    if (!scope) return;
    const node = this.#nodeOf(target);
    if (node) scope.readPart(node, signal, node instanceof List ? (target.raw as unknown[]).length : 0);
    else this.#context.stale.refuse(target);
    // No proxy sees what the app does with this value. The recheck counts as reading all of it, and finds any writes.
    if (node && givesUnobserved(target, node, signal)) this.recheck(target);
    // An instance has no proxy to see its keys being listed or a missing field being read, so assume that they were.
    if (node instanceof Table && target.instance) scope.readKeys(node);
  }

  /**
   * Returns the encoded form of each value, and writes the definitions that other contexts need in order to read it. If
   * any part cannot be shared, it throws before writing anything. Frozen objects in `values` are replaced by copies.
   */
  encode(values: unknown[], { placeOf, newId, unseenWrites, areKeys, size = { bytes: 0 } }: EncodeOptions): Wire[] {
    if (values.every(needsNoCheck)) {
      for (const value of values) size.bytes += bulkOfPrimitive(value);
      // Testing the size here spares a plain write the allocation of the closure.
      if (size.bytes > MAX_BYTES) checkSize(size.bytes, () => placeOf(0));
      return values.map(encodePrimitive);
    }
    // An object that is passed without its proxy may have unseen writes, so it is compared with its node.
    const skips = (value: object): boolean => {
      const observable = observableOf(value);
      if (!observable || !this.#nodeOf(observable)) return false;
      const isTrusted = unseenWrites ? unseenWrites === 'nowhere' : observable.raw !== value;
      return isTrusted || this.#rechecks.postponeIfCompared(observable.raw);
    };
    const standInFor = this.#context.stale.exist ? this.#standInOrReplacement : this.standInFor;
    const found = walk(values, { placeOf, skips, thaws: !areKeys, standInFor, size });
    this.#replica.sealSoon();
    const nodes = found.map((entry) => this.#bind(entry, newId));

    const { pendingCollection } = this.#replica.graph;
    const mentioned: Id[] = [];
    const wireOf = (value: unknown): Wire => {
      if (!isObject(value)) return encodePrimitive(value);
      const id = observableOf(value)?.id as Id;
      if (pendingCollection.size) mentioned.push(id);
      return id;
    };
    for (const [index, entry] of found.entries()) {
      const contents = mapValues(entry.kind, entry.contents, wireOf);
      const node = nodes[index];
      if (node) this.#sendDifferences(node, contents, entry.raw);
      else this.#define(entry, contents);
    }
    const wires = values.map(wireOf);
    this.rescue(mentioned);
    return wires;
  }

  /** Resends the definitions of the nodes under `wires` that are pending collection. The hub may have dropped them. */
  rescue(wires: Wire[]): void {
    const { graph, scope } = this.#replica;
    if (!graph.pendingCollection.size) return;
    // A definition must not include tentative writes, so it waits until those are rolled back.
    if (scope) {
      scope.attached(wires);
      return;
    }
    const endangered = reachableFrom(graph, wires, (id) => graph.pendingCollection.has(id));
    for (const definition of definitionsOf(graph, endangered)) this.#replica.define(definition);
  }

  /** Writes what was held back. Call at the end of a run, and before an operation that depends on earlier writes. */
  finishRun(): void {
    // Not in a write scope: a field that was added unseen may predate the scope, and must not be rolled back with it.
    if (!this.#replica.scope) for (const target of this.#traced.values()) target.absorbFields();
    try {
      this.#resendAll(this.#rechecks.take());
    } catch (error) {
      if (error instanceof BusinessError) this.#context.reporter.report(error);
      else this.#context.reporter.reportThrown('A getter of a stored object', error);
    }
    this.#rechecks.forget();
    this.finishDrafts();
    for (const id of this.#traced.keys()) this.#replica.write([Op.Save, id]);
    if (this.#traced.size) this.#traced.clear();
  }

  readonly #standInOrReplacement = (value: object): object | undefined => {
    const standIn = this.standInFor?.(value);
    return this.#context.stale.replacementOf(standIn ?? value) ?? standIn;
  };

  #nodeToWrite(target: Observable): Node | undefined {
    this.#replica.scope?.wrote(target.id as Id);
    if (this.writeListeners.size) for (const each of this.writeListeners) each.touching?.(target.id as Id);
    const node = this.#nodeOf(target);
    if (!node) this.#context.stale.refuse(target);
    else if (target.aliasedObjects) replaceLockedAliases(target, this.#context.stale);
    return node;
  }

  #noteTracedWrite(target: Observable, { id }: Node): void {
    this.#traced.set(id, target);
    this.#replica.sealSoon();
  }

  #resendAll(objects: object[]): void {
    if (!objects.length) return;
    const raws = objects.filter((raw) => this.#nodeOf(observableOf(raw)));
    const placeOf = (index: number): string => this.#pathTo(this.#nodeOf(observableOf(raws[index])) as Node);
    for (const raw of raws) this.#rechecks.compared.delete(raw);
    this.encode(raws, { placeOf });
  }

  /** Sends assignments of equal values, which a draft would drop. They matter if the array becomes an alias. */
  #reassignEqualItems(list: List, start: number, values: Wire[]): void {
    const equal = [...values.keys()].filter((n) => Object.is(this.itemAt(list, start + n), values[n]));
    if (!equal.length) return;
    this.#finishDraft(list);
    const elementIds = equal.map((n) => list.elementIds[start + n]);
    this.#replica.write([Op.Assign, list.id, elementIds, equal.map((n) => values[n]), start + equal[0]]);
  }

  #linesUp(raw: unknown[], list: List, start: number, count: number): boolean {
    if ((this.#drafts.get(list) ?? list).length !== raw.length) return false;
    for (let index = start; index < start + count; index++) {
      if (!this.#bindings.isValueOf(raw[index], this.itemAt(list, index))) return false;
    }
    return true;
  }

  /** The item as the app has it now, with the edits of this run. */
  itemAt(list: List, index: number): Wire {
    const draft = this.#drafts.get(list);
    return draft ? draft.at(index) : list.values[index];
  }

  #nodeOf(observable: Observable | undefined): Node | undefined {
    return observable?.sharing === this ? this.#replica.graph.nodeOf(observable.id) : undefined;
  }

  /** Returns the object's node. If it has none, gives the object an id and returns undefined. */
  #bind({ raw, kind }: Found, newId: EncodeOptions['newId']): Node | undefined {
    const observable = observe(raw, kind);
    const node = this.#nodeOf(observable);
    const wasResized = node instanceof Table && kind === 'opaque' && !sameLength(node.get('value'), raw);
    if (node && !wasResized) return node;
    // An object that returns after being collected keeps its id, by which other contexts may still know it.
    const oldId = observable.sharing === this && !newId && !wasResized ? observable.id : undefined;
    this.#bindings.bind(observable, oldId ?? newId?.() ?? ID_MARK + this.#replica.ids.name());
    return undefined;
  }

  #define(entry: Found, contents: Wire[]): void {
    const { raw, kind } = entry;
    const elementIds = kind === 'array' ? this.#replica.ids.elementIds(contents.length) : 0;
    this.#replica.define([observableOf(raw)?.id as Id, kind, crossingClassName(raw), contents, elementIds]);
    this.#rechecks.noteNewlyShared(entry);
  }

  #sendDifferences(node: Node, contents: Wire[], raw: object): void {
    this.#rechecks.compared.add(raw);
    const { scope } = this.#replica;
    if (scope) {
      scope.readPart(node, ANYTHING, contents.length);
      // The scope's first run found the object new, and so rechecked it for raw writes. A rerun must do the same.
      this.#rechecks.due.add(raw);
    }
    let differs: boolean;
    if (node instanceof List) {
      this.#finishDraft(node);
      const draft = diffList(node, contents);
      if (draft) this.#drafts.set(node, draft);
      this.#finishDraft(node);
      differs = draft !== undefined;
    } else {
      const writes = diffTable(node, contents);
      for (const [key, value] of writes) this.#replica.put(node, key, value);
      differs = writes.length > 0;
    }
    if (differs) observableOf(raw)?.changedSomehow();
  }

  finishDrafts(): void {
    for (const list of this.#drafts.keys()) this.#finishDraft(list);
  }

  #finishDraft(list: List): void {
    const operations = this.#drafts.get(list)?.finish(this.#replica.ids.elementIds) ?? [];
    this.#drafts.delete(list);
    for (const operation of operations) this.#replica.write(operation);
  }

  #pathTo(node: Node): string {
    this.finishDrafts();
    return pathTo(this.#replica.graph, node.id);
  }
}

/** True for a value that `encodePrimitive` can take as it is. */
export function needsNoCheck(value: unknown): boolean {
  return typeof value === 'string' ? value.length <= MAX_BYTES : !isObject(value) && typeof value !== 'symbol';
}

function sameLength(a: unknown, b: unknown): boolean {
  return bytesOf(a)?.length === bytesOf(b)?.length;
}
