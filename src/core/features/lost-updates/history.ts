import { ABSENT, type Absent } from '../../base/identity.ts';
import type { Id } from '../../base/kinds.ts';
import { AddressedList } from '../../graph/aliases.ts';
import { applyOperations } from '../../graph/apply.ts';
import { graphFrom } from '../../graph/conform.ts';
import { Graph } from '../../graph/graph.ts';
import { List, type Node } from '../../graph/nodes.ts';
import { Op, type Operation, type Operations, placeWritten, split } from '../../graph/operations.ts';
import { isRecordNote } from '../../graph/record-names.ts';
import type { Store } from '../../graph/store.ts';
import { isId, type Wire } from '../../graph/wire.ts';
import type { OrderListener, State } from '../../protocol/messages.ts';
import { type LastMutationId, LastMutationIds } from '../../protocol/mutation-ids.ts';
import { SIZE, valueAt } from './place.ts';

/** The most places whose last writer is remembered. */
const MAX_PLACES = 20_000;

type NodeAndKey = [id: Id, key: Wire];
type Citation = Extract<Operation, { 0: Op.Saw }>;

export interface AppliedWrite {
  operation: Operation;
  /** Set for a default that had no effect, because the entry already had a value. */
  hasLost: boolean;
}

/** Which change last wrote to a place. */
export interface Writer {
  context: string;
  number: number;
}

/** A write that was computed from a read of a value which another context had already replaced. */
export interface LostUpdate {
  id: Id;
  key: Wire;
  /** Where the object was, if the change has replaced it as a whole. */
  holder: NodeAndKey | undefined;
  /** What the author had read. */
  seen: Wire | Absent;
  /** What the place held when the write arrived, and the write has overwritten. */
  found: Wire | Absent;
  /** Who wrote `found`. Undefined if that was before the history began, or during a change of hub. */
  victim: Writer | undefined;
}

/** One batch of one context, or its transactions that were committed together. */
export interface Change extends Writer {
  isTransaction: boolean;
  writes: AppliedWrite[];
  lostUpdates: LostUpdate[];
}

/** Applies the hub's order to a graph of its own, and reports each change to the app's data with its lost updates. */
export class History implements OrderListener {
  /** The state as of the last change. */
  graph = new Graph();
  readonly #onChange: (change: Change) => void;
  readonly #writers = new Map<string, Writer>();
  #lastMutationIds = new LastMutationIds();
  #count = 0;

  constructor(onChange: (change: Change) => void) {
    this.#onChange = onChange;
  }

  restart({ operations, lastMutationIds }: State): void {
    this.graph = graphFrom(operations);
    this.#lastMutationIds = new LastMutationIds(lastMutationIds);
    this.#writers.clear();
  }

  ordered(operations: Operations, lastMutationId: LastMutationId | undefined): void {
    if (!lastMutationId) {
      applyOperations(this.graph, operations);
      return;
    }
    const writer: Writer = { context: lastMutationId[0], number: ++this.#count };
    const isTransaction = lastMutationId[2] > this.#lastMutationIds.of(writer.context)[2];
    const change: Change = { ...writer, isTransaction, writes: [], lostUpdates: [] };
    this.#lastMutationIds.note(lastMutationId);
    const holders = new Map<Wire, NodeAndKey>();
    for (const operation of split(operations)) {
      if (operation[0] === Op.Saw) this.#check(operation, change, holders);
      else this.#apply(operation, change, writer);
    }
    if (change.writes.length || change.lostUpdates.length) this.#onChange(change);
  }

  /**
   * Records a lost update if what the author read has been replaced. `holders` maps objects read so far to their
   * places.
   */
  #check([, id, key, cited]: Citation, { context, lostUpdates }: Change, holders: Map<Wire, NodeAndKey>): void {
    const { graph } = this;
    const node = graph.nodeOf(id);
    if (!node) return;
    const place =
      node instanceof List && typeof key === 'number' ? new AddressedList(graph, id, node).elementId(key) : key;
    const seen: Wire | Absent = cited.length ? cited[0] : ABSENT;
    const found = valueAt(node, place);
    const victim = this.#writers.get(nameOf(node, place));
    if (isId(seen)) holders.set(graph.resolve(seen), [node.id, place]);
    if (this.#isSame(seen, found) || victim?.context === context) return;
    lostUpdates.push({ id: node.id, key: place, holder: holders.get(node.id), seen, found, victim });
  }

  #apply(operation: Operation, { writes }: Change, writer: Writer): void {
    const { graph } = this;
    // Erasing a key of PersistentStorage changes no value, but is listed as a change to that key of AppStorage.
    const isUnpersist = operation[0] === Op.Erase && operation[1] === graph.stores.persistentStorage.id;
    const place = isUnpersist ? { id: graph.stores.appStorage.id, key: operation[2] } : placeWritten(operation);
    const node = place && graph.nodeOf(place.id);
    const isData = node && isAppData(graph, node, place.key);
    const defaultValue = operation[0] === Op.Default ? operation[3] : ABSENT;
    const before = isData && defaultValue !== ABSENT ? valueAt(node, place.key) : ABSENT;
    // A new subscriber sends the key's present value as a default, which is not worth listing.
    const isRepeat =
      before !== ABSENT &&
      ((node === graph.stores.appStorage && operation[4] === '') || this.#isSame(before, defaultValue));
    const sizeBefore = node && valueAt(node, SIZE);
    applyOperations(graph, operation);
    if (!isData || isRepeat) return;
    const hasLost = before !== ABSENT && Object.is(before, valueAt(node, place.key));
    writes.push({ operation, hasLost });
    if (hasLost || operation[0] === Op.Persist || isUnpersist) return;
    if (this.#writers.size > MAX_PLACES) this.#writers.clear();
    const keys = operation[0] === Op.Assign ? operation[2] : node instanceof List ? [] : [place.key];
    for (const key of sizeBefore === valueAt(node, SIZE) ? keys : [...keys, SIZE]) {
      this.#writers.set(nameOf(node, key), writer);
    }
  }

  #isSame(a: Wire | Absent, b: Wire | Absent): boolean {
    return Object.is(this.graph.nodeOf(a) ?? a, this.graph.nodeOf(b) ?? b);
  }
}

/** The graph also holds arkstage's own bookkeeping: most root tables, and the notes of PersistenceV2's records. */
function isAppData(graph: Graph, node: Node, key: Wire): boolean {
  return graph.isRoot(node) ? graph.dataStores.includes(node as Store) : !isRecordNote(graph, node, key);
}

function nameOf({ id }: Node, key: Wire): string {
  return `${id} ${typeof key} ${String(key)}`;
}
