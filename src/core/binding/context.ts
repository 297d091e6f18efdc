import type { Id } from '../base/kinds.ts';
import { type Random, systemClock, systemRandom } from '../base/platform.ts';
import { Reporter } from '../base/reporter.ts';
import { within } from '../base/waiting.ts';
import { UpdateQueue } from '../signals/update-queue.ts';
import { finishWrite } from '../signals/write-end.ts';
import type { Changes } from '../sync/changes.ts';
import type { Connection } from '../sync/connection.ts';
import { Replica, type ReplicaListener } from '../sync/replica.ts';
import { Bindings } from './bindings.ts';
import { Encoder } from './encoder.ts';
import type { Part } from './plugins.ts';
import { Projection } from './projection.ts';
import { StaleObjects } from './stale-objects.ts';

/** How long a context waits for code that it is fetching. After that it goes on, and uses the code once it can. */
const LOAD_DEADLINE_MS = 2000;

type PartType<T> = new (context: Context) => T;

/** All the state of one page or ability. The static APIs reach it through `currentContext`. */
export class Context implements ReplicaListener {
  readonly reporter = new Reporter();
  readonly updates = new UpdateQueue(this.reporter);
  readonly stale = new StaleObjects(this);
  readonly replica: Replica;
  readonly bindings: Bindings;
  readonly encoder: Encoder;
  /** In the order of their first use. */
  readonly parts: Part[] = [];
  /** Set from the start of an app to its stop. */
  connection: Connection | undefined;
  loading: Promise<unknown> | undefined;
  onForeignWrite: ReplicaListener['onForeignWrite'];
  readonly #partsByType = new Map<unknown, object>();
  // Every call of a store looks up its part, and a Map lookup would take as long as the rest of a read.
  #lastType: unknown;
  #lastPart: object | undefined;

  constructor(random: Random = systemRandom) {
    this.replica = new Replica(this, this.reporter, random);
    this.bindings = new Bindings(this);
    this.encoder = new Encoder(this);
  }

  part<T extends object>(Type: PartType<T>): T {
    if (Type !== this.#lastType) {
      this.#lastPart = this.#partsByType.get(Type) ?? this.#add(Type);
      this.#lastType = Type;
    }
    return this.#lastPart as T;
  }

  /** Makes whoever waits for the state wait for that code too. */
  waitFor(fetching: Promise<void>): Promise<unknown> {
    this.loading = Promise.all([this.loading, within(systemClock, LOAD_DEADLINE_MS, fetching)]);
    return this.loading;
  }

  holds(id: Id): boolean {
    return this.bindings.get(id) !== undefined;
  }

  holdsKey(key: string): boolean {
    return this.bindings.cells.has(key);
  }

  finishRun(): void {
    this.encoder.finishRun();
    if (!this.replica.scope) for (const part of this.parts) part.runEnded?.();
  }

  /** Notifies of writes that were found only at the end of the run, or were held back until a write scope closed. */
  runSealed(): void {
    this.#finishWrite();
  }

  applyToObjects(changes: Changes): void {
    const projection = new Projection(this.replica.graph, this.bindings, this.stale);
    for (const part of this.parts) part.prepare?.(changes, projection);
    projection.apply(changes);
    for (const part of this.parts) part.apply?.(changes);
    this.#finishWrite();
  }

  notSaved(names: string[], message: string): void {
    for (const part of this.parts) part.notSaved?.(names, message);
  }

  #add<T extends object>(Type: PartType<T>): T {
    const part = new Type(this);
    this.#partsByType.set(Type, part);
    this.parts.push(part);
    return part;
  }

  /** A monitor's exception is reported and not thrown, because no call of the app's has caused these changes. */
  #finishWrite(): void {
    finishWrite((error) => this.reporter.reportThrown('A synchronous monitor', error));
  }
}
