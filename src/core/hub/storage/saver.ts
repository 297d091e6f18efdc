import { BusinessError, ErrorCode, messageOf, someOf } from '../../base/errors.ts';
import type { Id } from '../../base/kinds.ts';
import type { Cancel, Clock } from '../../base/platform.ts';
import { type Deferred, deferred } from '../../base/waiting.ts';
import type { Graph } from '../../graph/graph.ts';
import { quoteKey } from '../../graph/record-names.ts';
import { sizeOf } from '../../graph/wire.ts';
import type { Fence } from './fence.ts';
import { type RecordChange, Records } from './records.ts';
import { encodeHead, HEAD_KEY, type Head, isTimeout } from './stored-format.ts';
import type { Start } from './takeover.ts';

const FIRST_RETRY_MS = 1000;
const LAST_RETRY_MS = 30_000;
/** Enough halvings to find one bad record among a million, without trying each record on a disk that refuses all. */
const MAX_FAILURES = 24;

/** Changes that have to be written together. */
type Group = RecordChange[];
type Outcome = 'written' | 'emptied' | { left: Group[]; cause: unknown };

/** The layer above a `Saver`. `Persistence` implements it. */
export interface SaverListener {
  /** Describes the state as it is now. The head is written along with the records. */
  head(): Head;
  /** A write has ended. If it failed, `keys` are the records left unsaved, except on a retry, which names none. */
  written(keys: string[], error?: BusinessError): void;
  tellAll(error: BusinessError): void;
}

/**
 * Writes the graph's changes to disk. One write is under way at a time. Each starts between two batches, and takes all
 * that has changed since the last. If the disk refuses a write, it is split so that one bad record does not block the
 * rest, but the records of one batch always stay together.
 *
 * A database that has been deleted or cleared may have been a logout. So it is written again only for a later persisted
 * change or `saved()`, and never for a retry, a takeover or the hub's last flush.
 */
export class Saver {
  readonly #fence: Fence;
  readonly #graph: Graph;
  readonly #unreadable: BusinessError | undefined;
  readonly #clock: Clock;
  readonly #listener: SaverListener;
  readonly #records: Records;
  /** The nodes that the present batch has asked to save. */
  readonly #requests: Id[] = [];
  #underWay: Deferred<void> | undefined;
  #queued: Deferred<void> | undefined;
  /** Write even if no record differs: the head needs a new last mutation id, or `saved()` has to check the database. */
  #mustWrite = false;
  /** The database connection has ended since the last write, as it does when the database is deleted. */
  #wasDropped = false;
  /** The database is known to have lost its records, and they have not been written again. */
  #isEmptied: boolean;
  /** Whether the next write may fill an emptied database. */
  #mayRefill = false;
  #retryMs = FIRST_RETRY_MS;
  #cancelRetry: Cancel | undefined;
  #isStopped = false;

  constructor(
    fence: Fence,
    { graph, failure, unsaved, isEmptied = false }: Start,
    clock: Clock,
    listener: SaverListener,
  ) {
    this.#fence = fence;
    this.#graph = graph;
    this.#unreadable = failure;
    this.#clock = clock;
    this.#listener = listener;
    this.#records = new Records(graph);
    this.#isEmptied = isEmptied && unsaved.length > 0;
    // It is no longer known which of these records one batch changed, so they are all written together.
    this.#records.markTogether(unsaved);
    if (unsaved.length) this.#queued = deferred();
    fence.disk.onDropped(() => {
      this.#wasDropped = true;
      this.#mayRefill = false;
    });
  }

  nodeChanging(id: Id, mayAttach: boolean): void {
    if (!this.#unreadable && this.#records.nodeChanging(id, mayAttach)) this.#queued ??= deferred();
  }

  /** A traced change or a `save` wants the records that hold the node to be written. */
  request(id: Id): void {
    this.#requests.push(id);
  }

  /** A persisted key gets another value, or a key starts or stops being persisted. */
  keyChanging(key: string): void {
    if (!this.#graph.stores.damaged.has(key)) this.#markStale(key, false);
  }

  /** The app has called `deleteProp` or `remove`, which are the only ways to erase a damaged record. */
  erasingDamaged(key: string): void {
    this.#markStale(key, true);
  }

  /** Returns whether the batch has left anything to be saved. */
  endBatch(): boolean {
    for (const id of this.#requests.splice(0)) if (this.#records.saveHoldersOf(id)) this.#queued ??= deferred();
    const isToSave = this.#records.endBatch();
    if (isToSave) this.#mustWrite = this.#mayRefill = true;
    return isToSave;
  }

  /** Call only between batches, so that the disk never gets half of one. */
  startWriting(isRetry = false): void {
    const write = this.#queued;
    if (!write || this.#underWay || this.#isStopped) return;
    this.#queued = undefined;
    this.#underWay = write;
    this.#write(isRetry)
      .then(write.resolve, write.reject)
      .then(() => {
        this.#underWay = undefined;
        this.startWriting();
      });
  }

  /** Resolves when every change so far is on disk, even if the database has been emptied since. */
  async saved(): Promise<void> {
    this.#mayRefill = true;
    this.#mustWrite ||= this.#wasDropped;
    await this.flush();
    if (this.#isEmptied) throw emptiedError('will be written again with the next persisted change or saved()');
  }

  /** Resolves when no change is left to write. What could not be written before is tried again. */
  async flush(): Promise<void> {
    if (this.#unreadable) throw this.#unreadable;
    if (this.#records.hasStale || this.#mustWrite) this.#queued ??= deferred();
    const last = this.#queued ?? this.#underWay;
    this.startWriting();
    await last?.promise;
  }

  stop(): void {
    this.#isStopped = true;
    this.#cancelRetry?.();
  }

  #markStale(key: string, forSure: boolean): void {
    if (this.#unreadable) {
      this.#listener.written([key], this.#unreadable);
      return;
    }
    this.#records.markStale(key, forSure);
    this.#queued ??= deferred();
  }

  async #write(isRetry: boolean): Promise<void> {
    if (this.#isEmptied) {
      if (!this.#mayRefill) return;
      this.#isEmptied = false;
      this.#listener.tellAll(emptiedError('is being written again'));
    }
    const head = this.#listener.head();
    const groups = this.#records.takeChanges(head.sequence);
    if (!groups.length && !this.#mustWrite) return;
    this.#cancelRetry?.();
    this.#mustWrite = this.#wasDropped = false;
    const outcome = await this.#writeWhatFits(groups, head);
    if (this.#isStopped) return;
    if (outcome === 'written') {
      this.#retryMs = FIRST_RETRY_MS;
      this.#listener.written([]);
      return;
    }
    for (const group of outcome === 'emptied' ? groups : outcome.left) this.#records.markTogether(keysOf([group]));
    if (outcome === 'emptied') {
      this.#records.markAllStale();
      this.#isEmptied = true;
      if (this.#mayRefill) return this.#write(isRetry);
      this.#listener.tellAll(
        emptiedError('its last changes will be saved only with the next persisted change or saved()'),
      );
      return;
    }
    this.#mustWrite = true;
    this.#mayRefill &&= this.#queued !== undefined;
    this.#retryLater();
    const error = savingFailed(keysOf(outcome.left), outcome.cause);
    this.#listener.written(isRetry ? [] : keysOf(outcome.left), error);
    throw error;
  }

  /** Tries all groups in one write, and halves whatever the disk refuses. */
  async #writeWhatFits(groups: Group[], head: Head): Promise<Outcome> {
    const parts = [groups];
    const refused: Group[][] = [];
    let cause: unknown;
    for (let failures = 0; parts.length && failures < MAX_FAILURES && !isTimeout(cause) && !this.#isStopped; ) {
      const part = parts.shift() as Group[];
      const changes = part.flat();
      const stored = encodeHead({ ...head, leftOut: keysOf([...refused, ...parts].flat()) });
      const deletes = changes.filter(([, record]) => !record).map(([key]) => key);
      try {
        if (!(await this.#fence.write([...changes.filter(([, record]) => record), [HEAD_KEY, stored]], deletes))) {
          return 'emptied';
        }
      } catch (error) {
        cause = error;
        failures++;
        if (part.length > 1) parts.unshift(...halves(part));
        else refused.push(part);
      }
    }
    return refused.length || parts.length ? { left: [...refused, ...parts].flat(), cause } : 'written';
  }

  #retryLater(): void {
    this.#cancelRetry = this.#clock.after(this.#retryMs, () => {
      this.#queued ??= deferred();
      this.startWriting(true);
    });
    this.#retryMs = Math.min(2 * this.#retryMs, LAST_RETRY_MS);
  }
}

function keysOf(groups: Group[]): string[] {
  return groups.flat().map(([key]) => key);
}

/** The smaller groups come first, since they are likelier to fit. */
function halves(groups: Group[]): Group[][] {
  const sizes = new Map(groups.map((group) => [group, sizeOf(group)]));
  const sorted = groups.toSorted((a, b) => (sizes.get(a) as number) - (sizes.get(b) as number));
  return [sorted.slice(0, sorted.length / 2), sorted.slice(sorted.length / 2)];
}

function emptiedError(outcome: string): BusinessError {
  return new BusinessError(
    ErrorCode.StorageFailed,
    `The saved data was deleted while the app was running, and ${outcome}. ` +
      'To be rid of it, use deleteProp and PersistenceV2.remove, or stop the app in every tab first.',
  );
}

function savingFailed(keys: string[], cause: unknown): BusinessError {
  const remedy =
    (cause as Error | undefined)?.name === 'QuotaExceededError'
      ? 'Free some space or store less.'
      : 'If this lasts, check that the browser may store site data, and values of that kind.';
  return new BusinessError(
    ErrorCode.StorageFailed,
    `Saving ${someOf(keys.map(quoteKey)) || 'the data'} failed (${messageOf(cause)}). ` +
      `The values are still in memory, and saving is tried again. ${remedy}`,
  );
}
