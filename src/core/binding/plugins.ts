/** The ways in which stores and features plug into a context. */

import type { ItemChange } from '../base/arrays.ts';
import type { Absent } from '../base/identity.ts';
import type { Id } from '../base/kinds.ts';
import type { List, Table } from '../graph/nodes.ts';
import type { Operations } from '../graph/operations.ts';
import type { Wire } from '../graph/wire.ts';
import type { Observable } from '../observe/observable.ts';
import type { Changes } from '../sync/changes.ts';
import type { Projection } from './projection.ts';

/** The writes of a write scope, which the hub has committed. */
export interface Commit {
  readonly operations: Operations;
  /** The objects that were written, even those that are no longer shared. */
  readonly written: Id[];
  readonly isEmpty: boolean;
}

/** A store or a feature. `Context.part` makes it on first use, so that an app which never uses it does not ship it. */
export interface Part {
  /** Called when the graph has changed, before the app's objects are updated. */
  prepare?(changes: Changes, projection: Projection): void;
  /** Called after the app's objects are updated. To run the app's code from here, use `beforeWriteReturns`. */
  apply?(changes: Changes): void;
  /** Some objects could not take a change, and have been replaced with copies. */
  replaceValues?(replacementOf: (value: unknown) => object | undefined): void;
  /** A synchronous run of the app has ended, outside any write scope. */
  runEnded?(): void;
  /** A write scope has been committed. If it had writes, the latest `Changes` were those. */
  committed?(commit: Commit): void;
  /** The hub could not write these records. */
  notSaved?(names: string[], message: string): void;
  /** All data is about to be dropped, and nothing of it may be kept. See `forget.ts`. */
  forget?(): void;
  /** The app wants its page drawn now, and not at the next frame. */
  redraw?(): void;
}

/** Hears of each of the app's writes before the graph changes, even of a write that changes nothing. */
export interface WriteListener {
  /** Called before the other two, and also for an object whose node has been collected. */
  touching?(id: Id): void;
  writing(table: Table, key: Wire, value: Wire | Absent): void;
  editing(list: List, change: ItemChange, start: number, count: number, values: Wire[]): void;
}

/** Hears of each of the app's reads. That makes reading slower, so a context has one only while it is inspected. */
export interface ReadListener {
  /** The app has read what one of the object's signals stands for. */
  readPart(target: Observable, signal: unknown): void;
  read(table: Table, key: Wire): void;
  /** The app has asked whether the key exists. */
  lookFor(table: Table, key: Wire): void;
  /** Discards the read of that entry, because the next write to it does not depend on what was read. */
  forget(table: Table, key: Wire): void;
}
