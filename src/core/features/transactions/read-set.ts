import { isObject } from '../../base/identity.ts';
import { hasValueKeys } from '../../base/kinds.ts';
import { Aspect, type Expectation, type Read, valuesAt } from '../../graph/expectations.ts';
import type { Graph } from '../../graph/graph.ts';
import { List, type Node, type Table } from '../../graph/nodes.ts';
import { encodePrimitive, type Wire } from '../../graph/wire.ts';
import { ANYTHING, KEYS, V1_NOTICE } from '../../observe/signal-names.ts';

interface TableReads {
  entries: Set<Wire>;
  whole?: Aspect.Keys | Aspect.Contents;
}

/** How many items at each end were neither read nor written. Unlike indexes, these counts survive edits of the list. */
interface ListReads {
  head: number;
  tail: number;
  length: boolean;
}

/**
 * The places that a transaction has read. A write counts as a read of its place, since what is sent for it, if
 * anything, depends on what was there.
 */
export class ReadSet {
  readonly #tables = new Map<Table, TableReads>();
  readonly #lists = new Map<List, ListReads>();

  readEntry(table: Table, key: Wire): void {
    this.#ofTable(table).entries.add(key);
  }

  readKeys(table: Table): void {
    this.#ofTable(table).whole ??= Aspect.Keys;
  }

  /** Notes a read of what a signal stands for. `length` is that of the app's array, with its unsent edits. */
  readPart(node: Node, signal: unknown, length: number): void {
    const isWhole = signal === ANYTHING || signal === V1_NOTICE;
    if (node instanceof List) {
      const index = typeof signal === 'string' ? Number(signal) : Number.NaN;
      if (isWhole) this.readAround(node, 0, length, length);
      else if (index >= 0 && index < length) this.#widen(node, index, length - index - 1);
      else if (signal === KEYS || signal === 'length' || index >= length) this.#ofList(node).length = true;
    } else if (signal === KEYS) {
      this.readKeys(node);
    } else if (isWhole || isObject(signal)) {
      // A Map may hold an object under any id that has been aliased to it.
      this.#ofTable(node).whole = Aspect.Contents;
    } else if (typeof signal !== 'symbol') {
      this.readEntry(node, hasValueKeys(node.kind) ? encodePrimitive(signal) : (signal as string));
    }
  }

  /** Notes an edit. The items next to it count as read too, because its operations name them. */
  readAround(list: List, start: number, count: number, length: number): void {
    this.#widen(list, Math.max(0, start - 1), Math.max(0, length - start - count - 1));
    this.#ofList(list).length = true;
  }

  /** Call after the rollback, so that the expectations hold the values from before the transaction. */
  expectations(graph: Graph): Expectation[] {
    const reads: Read[] = [];
    for (const [{ id }, { entries, whole }] of this.#tables) {
      if (whole !== undefined) reads.push([id, whole]);
      if (whole !== Aspect.Contents) for (const key of entries) reads.push([id, Aspect.Entry, key]);
    }
    for (const [list, { head, tail, length }] of this.#lists) {
      if (length) reads.push([list.id, Aspect.Length]);
      if (head < list.length - tail) reads.push([list.id, Aspect.Items, head, list.length - tail]);
    }
    return reads.map((read) => [read, valuesAt(graph, read)]);
  }

  #widen(list: List, head: number, tail: number): void {
    const reads = this.#ofList(list);
    reads.head = Math.min(reads.head, head);
    reads.tail = Math.min(reads.tail, tail);
  }

  #ofTable(table: Table): TableReads {
    const reads = this.#tables.get(table) ?? { entries: new Set() };
    this.#tables.set(table, reads);
    return reads;
  }

  #ofList(list: List): ListReads {
    const reads = this.#lists.get(list) ?? { head: Infinity, tail: Infinity, length: false };
    this.#lists.set(list, reads);
    return reads;
  }
}
