import type { Id } from '../base/kinds.ts';
import type { List, Node, Table } from '../graph/nodes.ts';
import type { Operation } from '../graph/operations.ts';
import type { Wire } from '../graph/wire.ts';
import type { Batch } from './batch.ts';

/** Something outside the graph that is rolled back and committed with a scope's writes, just after the graph is. */
export interface LocalEffect {
  undo(): void;
  redo(): void;
}

/**
 * While a scope is open, the context's writes are tentative: they go to the scope's own batch, nobody is notified of
 * them, and they are rolled back when the scope closes. The scope also hears of every read, so that it can have the hub
 * check those before it commits the writes. This is all that the core knows of transactions.
 */
export interface WriteScope {
  readonly batch: Batch;
  readEntry(table: Table, key: Wire): void;
  readKeys(table: Table): void;
  /** The app has read what that signal of the node's object stands for. `length` is that of the app's array. */
  readPart(node: Node, signal: unknown, length: number): void;
  /** An edit of an array names the items beside it, and so depends on them as a read does. */
  readAround(list: List, start: number, count: number, length: number): void;
  /** The app has written to the object, even if the hub has collected its node. */
  wrote(id: Id): void;
  /** The writes refer to these values, any of which the hub may be about to collect. */
  attached(values: Wire[]): void;
  addEffect(effect: LocalEffect): void;
  /** The operation stands even if the scope's writes are dropped. It must do no harm to apply it twice. */
  keep(operation: Operation): void;
  /** The writes must not be committed, even if the app catches the error. */
  fail(error: Error): void;
}
