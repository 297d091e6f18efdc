import type { ItemChange } from '../core/base/arrays.ts';
import { ABSENT, type Absent } from '../core/base/identity.ts';
import { SIZE, valueAt } from '../core/features/lost-updates/place.ts';
import { ReadNotes } from '../core/features/lost-updates/read-notes.ts';
import { countOf, pathOf, preview } from '../core/features/lost-updates/wording.ts';
import type { List, Node, Table } from '../core/graph/nodes.ts';
import { isId, type Wire } from '../core/graph/wire.ts';
import type { Observable } from '../core/observe/observable.ts';
import { currentSubscriberKind } from '../core/signals/signal.ts';
import type { SimulatedContext } from './browser/context.ts';
import { Thread } from './browser/thread.ts';
import type { Timeline } from './timeline.ts';

/** `await` and JSON.stringify look for these on any object. */
const PROBED: readonly Wire[] = ['then', 'toJSON'];
/** A scenario is short, so a read counts however long ago it was. */
const STOPPED_CLOCK = { now: () => 0 };

/** Also puts a context's reads and writes on the timeline. */
export class LoggedNotes extends ReadNotes {
  readonly #owner: SimulatedContext;
  readonly #timeline: Timeline | undefined;
  readonly #onRead: () => void;
  /** Its place and value, and how long the timeline was after it. */
  #lastRead: unknown[] = [];

  constructor(owner: SimulatedContext, timeline: Timeline | undefined, onRead: () => void) {
    super(owner.context, STOPPED_CLOCK, currentSubscriberKind);
    this.#owner = owner;
    this.#timeline = timeline;
    this.#onRead = onRead;
  }

  override readPart(target: Observable, signal: unknown): void {
    this.#onRead();
    super.readPart(target, signal);
  }

  override lookFor(table: Table, key: Wire): void {
    super.lookFor(table, key);
    const { graph } = this.#owner.context.replica;
    if (table.has(key) && !currentSubscriberKind())
      this.#log('read', key, () => `finds ${pathOf(graph, table.id, key)}`);
  }

  override read(node: Node, key: Wire, index?: number): void {
    // The scenario may look at an object that a run has returned.
    if (Thread.current !== this.#owner.thread || PROBED.includes(key)) return;
    this.#onRead();
    super.read(node, key, index);
    if (!this.#timeline || currentSubscriberKind()) return;
    const { graph } = this.#owner.context.replica;
    const value = valueAt(node, key, index);
    const isRepeat = [node, key, value, this.#timeline.length].every((part, n) => Object.is(part, this.#lastRead[n]));
    const words = (): string => `reads ${pathOf(graph, node.id, key)}: ${preview(graph, value)}`;
    if (!isRepeat) this.#log('read', key, words, isId(value));
    this.#lastRead = [node, key, value, this.#timeline.length];
  }

  override writing(table: Table, key: Wire, value: Wire | Absent): void {
    super.writing(table, key, value);
    this.#log('write', key, () => {
      const { graph } = this.#owner.context.replica;
      if (table.kind === 'set') {
        return `${value === ABSENT ? 'removes' : 'adds'} ${preview(graph, key)} in ${pathOf(graph, table.id)}`;
      }
      const path = pathOf(graph, table.id, key);
      return value === ABSENT ? `deletes ${path}` : `writes ${path} = ${preview(graph, value)}`;
    });
  }

  override editing(list: List, change: ItemChange, start: number, count: number, values: Wire[]): void {
    super.editing(list, change, start, count, values);
    this.#log('write', change === 'assign' ? list.elementIds[start] : SIZE, () => {
      const { graph } = this.#owner.context.replica;
      const path = pathOf(graph, list.id);
      const items = values.length === 1 ? preview(graph, values[0]) : countOf(values.length, 'item');
      if (change === 'reorder') return `reorders ${path}`;
      if (!count) return `inserts ${items} at ${path}[${start}]`;
      if (!values.length) return `removes ${countOf(count, 'item')} at ${path}[${start}]`;
      if (count === 1 && values.length === 1) return `writes ${path}[${start}] = ${items}`;
      return `replaces ${countOf(count, 'item')} at ${path}[${start}] with ${items}`;
    });
  }

  #log(kind: 'read' | 'write', topic: Wire, words: () => string, findsObject = false): void {
    const { thread, context } = this.#owner;
    if (thread.isDead) return;
    this.#timeline?.access(
      { kind, who: thread.name, topics: [topic], findsObject },
      () => words() + (context.replica.scope ? ' (in a transaction)' : ''),
    );
  }
}
