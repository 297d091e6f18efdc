import type { ItemChange } from '../../base/arrays.ts';
import { ABSENT, type Absent, isObject } from '../../base/identity.ts';
import { hasValueKeys, type Id } from '../../base/kinds.ts';
import type { Clock } from '../../base/platform.ts';
import { ignore } from '../../base/waiting.ts';
import type { Bindings } from '../../binding/bindings.ts';
import type { Context } from '../../binding/context.ts';
import type { ReadListener, WriteListener } from '../../binding/plugins.ts';
import type { List, Node, Table } from '../../graph/nodes.ts';
import { Op } from '../../graph/operations.ts';
import { encodePrimitive, type Wire } from '../../graph/wire.ts';
import { canProxy } from '../../observe/access.ts';
import type { Observable } from '../../observe/observable.ts';
import { ANYTHING, KEYS } from '../../observe/signal-names.ts';
import type { Replica } from '../../sync/replica.ts';
import { isList, SIZE, valueAt } from './place.ts';

/** A write within this time of a read is assumed to depend on it. */
const REMEMBERED_MS = 2000;
const MAX_NOTES = 50_000;

type Note = [seen: Wire | Absent, at: number];

/**
 * Remembers what the app has read, and adds that as `Op.Saw` to the batch that overwrites it. `History` can then tell a
 * lost update from a write that depended on no read. Reads by watchers and components are constant, and are ignored.
 *
 * This file is loaded only for an inspector, with its own copies of what it imports. So it must import no state.
 */
export class ReadNotes implements ReadListener, WriteListener {
  readonly #replica: Replica;
  readonly #bindings: Bindings;
  readonly #clock: Pick<Clock, 'now'>;
  readonly #isObserverReading: () => unknown;
  readonly #notes = new Map<Id, Map<Wire, Note>>();
  #count = 0;

  constructor({ replica, bindings }: Context, clock: Pick<Clock, 'now'>, isObserverReading: () => unknown) {
    this.#isObserverReading = isObserverReading;
    this.#replica = replica;
    this.#bindings = bindings;
    this.#clock = clock;
  }

  /** The app has read what one of the object's signals stands for. */
  readPart({ id, raw }: Observable, signal: unknown): void {
    const node = this.#replica.graph.nodeOf(id);
    if (!node || !canProxy(node.kind) || this.#isObserverReading()) return;
    if (signal === KEYS || signal === ANYTHING) {
      if (node.kind !== 'date') this.read(node, SIZE);
      const isWhole = signal === ANYTHING && (node.kind === 'map' || node.kind === 'date');
      if (isWhole) for (const key of (node as Table).entries.keys()) this.read(node, key);
    } else if (isList(node)) {
      if (typeof signal === 'string') this.#readItem(node, raw as unknown[], signal);
    } else if (!isObject(signal) && typeof signal !== 'symbol') {
      const key = hasValueKeys(node.kind) ? encodePrimitive(signal) : (signal as string);
      const isMethod = !node.has(key) && String(signal) in raw;
      if (!isMethod) this.read(node, key);
    }
  }

  read(node: Node, key: Wire, index?: number): void {
    if (this.#isObserverReading()) return;
    if (this.#replica.scope) {
      // The hub validates the reads of a write scope, so this one cannot cause a lost update.
      this.forget(node, key);
      return;
    }
    if (this.#count > MAX_NOTES) {
      this.#notes.clear();
      this.#count = 0;
    }
    const notes = this.#notes.get(node.id) ?? new Map<Wire, Note>();
    if (!notes.has(key)) this.#count++;
    this.#notes.set(node.id, notes.set(key, [valueAt(node, key, index), this.#clock.now()]));
  }

  /** Finding that a key exists does not count as reading its value. Finding that it is missing does. */
  lookFor(table: Table, key: Wire): void {
    if (!table.has(key)) this.read(table, key);
    else if (!this.#isObserverReading() && this.#notes.get(table.id)?.get(key)?.[0] === ABSENT) this.forget(table, key);
  }

  /** Call before the graph changes, and also for a write that changes nothing. */
  writing(node: Node, key: Wire, value: Wire | Absent, index?: number): void {
    const note = this.#notes.get(node.id)?.get(key);
    if (!note) return;
    const [seen] = note;
    const isIdle = Object.is(seen, value) && Object.is(valueAt(node, key, index), value);
    if (!isIdle) this.#cite(node, key, note);
    this.#onceWritten(() => this.forget(node, key));

    // Replacing an object, say with an edited copy, overwrites every field that was read from it.
    const replaced = Object.is(seen, value) ? undefined : this.#replica.graph.nodeOf(seen);
    if (!replaced) return;
    for (const [field, ofField] of this.#notes.get(replaced.id) ?? []) this.#cite(replaced, field, ofField);
    this.#onceWritten(() => this.#notes.delete(replaced.id));
  }

  editing(list: List, change: ItemChange, start: number, _count: number, values: Wire[]): void {
    this.forget(list, SIZE);
    if (change !== 'assign') return;
    for (const [n, value] of values.entries()) this.writing(list, list.elementIds[start + n], value, start + n);
  }

  forget({ id }: Node, key: Wire): void {
    this.#notes.get(id)?.delete(key);
  }

  /** The node lacks this run's edits, so a read is noted only if the app's array still matches the node there. */
  #readItem(list: List, items: unknown[], name: string): void {
    const index = Number(name);
    if (items.length !== list.length) return;
    if (name === 'length') this.read(list, SIZE);
    else if (index in items && this.#bindings.isValueOf(items[index], list.values[index])) {
      this.read(list, list.elementIds[index], index);
    }
  }

  /** In a write scope, `work` waits for the commit. The scope may run again, and then needs the same notes. */
  #onceWritten(work: () => void): void {
    const { scope } = this.#replica;
    if (scope) scope.addEffect({ undo: ignore, redo: work });
    else work();
  }

  #cite(node: Node, key: Wire, [seen, at]: Note): void {
    if (this.#clock.now() - at > REMEMBERED_MS) return;
    this.#replica.write([Op.Saw, node.id, key, seen === ABSENT ? [] : [seen]]);
  }
}
