import type { ContentHost } from '../ability/common/window-content.ts';
import { messageOf } from '../base/errors.ts';
import { type Random, systemClock, systemRandom } from '../base/platform.ts';
import { Reporter, warn } from '../base/reporter.ts';
import { within } from '../base/waiting.ts';
import { LoopDetector } from '../features/loops/loop-detector.ts';
import type { ReadNotes } from '../features/lost-updates/read-notes.ts';
import { RemovedObjects } from '../features/removed-objects/removed-objects.ts';
import type { Attempt } from '../features/transactions/attempt.ts';
import { currentSubscriberKind } from '../signals/signal.ts';
import { UpdateQueue } from '../signals/update-queue.ts';
import type { LocalStorage } from '../stores/v1/local-storage.ts';
import { SharedSettings } from '../stores/v1/shared-settings.ts';
import { SharedStore } from '../stores/v1/shared-store.ts';
import type { Changes } from '../sync/changes.ts';
import type { Connection } from '../sync/connection.ts';
import { Replica, type ReplicaView } from '../sync/replica.ts';
import { Bindings } from './bindings.ts';
import { Encoder } from './encoder.ts';
import { Projection } from './projection.ts';
import { StaleObjects } from './stale-objects.ts';

/** After this, a context goes on without the inspector's code, and takes notes when it has come. */
const INSPECTOR_DEADLINE_MS = 2000;

/** A feature that is made on first use, so that an app which never uses it does not ship it. */
export interface Part {
  /** Hears of changes to the graph before the app's objects show them. */
  prepare?(changes: Changes, projection: Projection): void;
  apply?(changes: Changes): void;
  /** A transaction of this context's has been committed. Its writes, if any, were the last change to be shown. */
  committed?(attempt: Attempt): void;
  /** The hub could not write these records. */
  notSaved?(names: string[], message: string): void;
}

/** Everything that one page or ability has of its own. The static APIs reach it through `currentContext`. */
export class Context {
  readonly reporter = new Reporter();
  readonly updates = new UpdateQueue(this.reporter);
  readonly stale = new StaleObjects(this);
  readonly replica: Replica;
  readonly bindings: Bindings;
  readonly encoder: Encoder;
  readonly appStorage: SharedStore;
  readonly settings: SharedSettings;
  readonly removed: RemovedObjects;
  /** Set from the start of an app to its stop. */
  connection: Connection | undefined;
  /** The values of Environment's built-in keys: the system's, or until an app starts the defaults that stand in. */
  systemValues = new Map<string, unknown>();
  /** Set in an ability's worker. */
  ability: ContentHost | undefined;
  /** What this ability gave to `loadContent`. */
  windowStorage: LocalStorage | undefined;
  /** Loaded when an inspector is first opened anywhere in the app. */
  noteTaker: typeof ReadNotes | undefined;
  readonly #parts = new Map<unknown, Part>();

  constructor(random: Random = systemRandom) {
    const loops = new LoopDetector(this, systemClock);
    this.#parts.set(LoopDetector, loops);
    const view: ReplicaView = {
      holds: (id) => this.bindings.get(id) !== undefined,
      holdsKey: (key) => this.appStorage.hasCell(key),
      finishRun: () => {
        this.encoder.finishRun();
        loops.runEnded();
      },
      apply: (changes) => this.#apply(changes),
      graphReplaced: () => {
        this.bindings.retireMissing();
        this.#followInspectors();
      },
      notSaved: (names, message) => {
        for (const part of this.#parts.values()) part.notSaved?.(names, message);
      },
    };
    this.replica = new Replica(view, this.reporter, random);
    this.bindings = new Bindings(this.replica, () => this.encoder);
    this.encoder = new Encoder(this);
    this.removed = this.part(RemovedObjects);
    this.appStorage = new SharedStore(this);
    this.settings = new SharedSettings(this.replica);
  }

  part<T extends object>(Type: new (context: Context) => T): T {
    if (!this.#parts.has(Type)) this.#parts.set(Type, new Type(this));
    return this.#parts.get(Type) as T;
  }

  committed(attempt: Attempt): void {
    for (const part of this.#parts.values()) part.committed?.(attempt);
  }

  #apply(changes: Changes): void {
    const projection = new Projection(this.replica.graph, this.bindings, this.stale);
    for (const part of this.#parts.values()) part.prepare?.(changes, projection);
    projection.apply(changes);
    for (const part of [this.appStorage, this.settings, ...this.#parts.values()]) part.apply?.(changes);
    if (changes.tables.has(this.replica.graph.stores.inspectors.id)) this.#followInspectors();
  }

  #followInspectors(): void {
    const { encoder, replica, noteTaker: NoteTaker } = this;
    if (!replica.graph.stores.inspectors.size) encoder.notes = undefined;
    else if (NoteTaker) encoder.notes ??= new NoteTaker(this, systemClock, currentSubscriberKind);
    else replica.view.loading ??= within(systemClock, INSPECTOR_DEADLINE_MS, this.#loadNoteTaker());
  }

  async #loadNoteTaker(): Promise<void> {
    try {
      this.noteTaker = (await import('../features/lost-updates/read-notes.ts')).ReadNotes;
      this.#followInspectors();
    } catch (error) {
      warn(`The inspector cannot mark this context's lost updates (${messageOf(error)}). Reload the page.`);
    }
  }
}
