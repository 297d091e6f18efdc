/**
 * What saving needs once an app has much data: logs for large records, and bundles for many small ones. That code is in
 * `large`, and is loaded only then. Without it, every record is written whole, in a row of its own.
 */

import type { BusinessError } from '../../base/errors.ts';
import type { Absent } from '../../base/identity.ts';
import type { Id } from '../../base/kinds.ts';
import type { Clock } from '../../base/platform.ts';
import type { Graph, GraphListener } from '../../graph/graph.ts';
import type { Wire } from '../../graph/wire.ts';
import type { Sequence } from '../../protocol/origin.ts';
import type { ParsedRecord, Row, Rows } from './stored-format.ts';

/** With less data than this, writing each record whole is about as quick. */
export const LARGE_DATA_BYTES = 32_000;
/** Matches the keys of the rows that only that code can read. */
export const LARGE_DATA_KEY = /^(bundle|part|log|bytes):\d/;

/** The new contents of a record, where undefined erases it. A large record has further `rows`. */
export type RecordChange = [name: string, record: unknown, rows?: Row[]];

export interface RowWrite extends Rows {
  /** Call when the transaction is over, with the error if it has failed. */
  ended?(error?: unknown): void;
}

/** A large record's change, and the objects that it has to do with. */
export interface Taken {
  change: RecordChange;
  /** If not, the record is written whole, and holds the `added` objects alone. */
  appends: boolean;
  added: Iterable<Id>;
  changed: Iterable<Id>;
}

/** Which records hold which objects. `Records` implements it. */
export interface RecordIndex {
  holdersOf(id: Id): readonly string[];
  /** The record no longer holds the object. */
  release(name: string, id: Id): void;
}

export interface LargeStorage extends Pick<GraphListener, 'entryChanging' | 'itemsChanging'> {
  /** Set if a row was found damaged, but has cost no data. */
  readonly problem: BusinessError | undefined;
  /** Whether `compact` has something to do. */
  readonly isDue: boolean;
  /** Reads the records in these rows. A damaged one is undefined. */
  read(rows: Map<unknown, unknown>): Promise<Map<string, ParsedRecord | undefined>>;
  /** Starts to follow the hub's graph. `records` are those that the disk may have, with the objects that they hold in that graph. */
  follow(graph: Graph, records: Iterable<[name: string, ids: ReadonlySet<Id> | undefined]>, index: RecordIndex): void;
  /** Called before the index is asked for the node's holders, so that it can be brought up to date. */
  nodeChanging(id: Id): void;
  /** The node is changing in some way that no entry or item describes. */
  nodeReplaced(id: Id): void;
  collecting(ids: Id[]): void;
  /** Undefined if the record is small or erased, and so has to be written as usual. */
  take(name: string, value: Wire | Absent, sequence: Sequence): Taken | undefined;
  rowsFor(changes: RecordChange[]): RowWrite;
  /** Prepares to rewrite one record without its log, in many short tasks. No write may be under way until that has ended. */
  compact(clock: Clock): Promise<RowWrite>;
  /** The database has been emptied, so nothing can be appended to. */
  forgetDisk(): void;
}

export type LargeStorageLoader = () => Promise<LargeStorage>;
