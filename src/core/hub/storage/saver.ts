import { BusinessError, ErrorCode, messageOf, someOf } from '../../base/errors.ts';
import type { Id } from '../../base/kinds.ts';
import type { Cancel, Clock } from '../../base/platform.ts';
import { warn } from '../../base/reporter.ts';
import { type Deferred, deferred } from '../../base/waiting.ts';
import { type Graph, weightOf } from '../../graph/graph.ts';
import { quoteKey } from '../../graph/record-names.ts';
import { sizeOf } from '../../graph/wire.ts';
import type { Stamp } from '../../protocol/stamp.ts';
import type { Fence } from './fence.ts';
import {
  LARGE_DATA_BYTES,
  type LargeStorage,
  type LargeStorageLoader,
  type RecordChange,
  type RowWrite,
} from './large-storage.ts';
import type { Leadership } from './leadership.ts';
import { Records } from './records.ts';
import { encodeHead, HEAD_KEY, type Head, isQuotaError, isTimeout, type Row, STAMP_KEY } from './stored-format.ts';
import type { Start } from './takeover.ts';

/** By then the contexts that were waiting for the hub have their snapshots. */
const FIRST_CHECK_MS = 200;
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
  readonly stamp: Stamp;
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
  readonly #loadLarge: LargeStorageLoader;
  /** Roughly how much data the hub has started with and been sent, until that calls for large storage. */
  #bytes: number;
  #isLargeWanted = false;
  #isCompacting = false;
  readonly #cancelCheck: Cancel | undefined;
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
    { graph, failure, unsaved, large, isEmptied = false }: Start,
    { clock, loadLargeStorage }: Leadership,
    listener: SaverListener,
  ) {
    this.#fence = fence;
    this.#graph = graph;
    this.#unreadable = failure;
    this.#clock = clock;
    this.#listener = listener;
    this.#records = new Records(graph, large);
    this.#loadLarge = loadLargeStorage;
    this.#bytes = weightOf(graph);
    // A record may be due for compaction although nobody changes it.
    this.#cancelCheck =
      large &&
      clock.after(FIRST_CHECK_MS, () => {
        this.#records.index();
        this.startWriting();
      });
    this.#isEmptied = isEmptied && unsaved.length > 0;
    // It is no longer known which of these records one batch changed, so they are all written together.
    this.#records.markTogether(unsaved);
    if (unsaved.length) this.#queued = deferred();
    fence.disk.onDropped(() => {
      this.#wasDropped = true;
      this.#mayRefill = false;
    });
  }

  get large(): LargeStorage | undefined {
    return this.#records.large;
  }

  collecting(ids: Id[]): void {
    this.#records.collecting(ids);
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

  /** Returns whether the batch, which has that size, has left anything to be saved. */
  endBatch(bytes: number): boolean {
    this.#bytes += bytes;
    for (const id of this.#requests.splice(0)) if (this.#records.saveHoldersOf(id)) this.#queued ??= deferred();
    const isToSave = this.#records.endBatch();
    if (isToSave) this.#mustWrite = this.#mayRefill = true;
    return isToSave;
  }

  /** Call only between batches, so that the disk never gets half of one. */
  startWriting(isRetry = false): void {
    const write = this.#queued;
    if (this.#underWay || this.#isCompacting || this.#isStopped) return;
    // Compaction goes first, or an app that never stops saving would never get it.
    if (this.large?.isDue) this.#compact(this.large);
    if (!write || this.#isCompacting) return;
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
  async saved(hasNewStamp = false): Promise<void> {
    this.#mayRefill = true;
    this.#mustWrite ||= this.#wasDropped || hasNewStamp;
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
    this.#cancelCheck?.();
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

  /** A compaction changes no data, so nobody is told if it fails. Saves wait for it, but the order does not. */
  async #compact(large: LargeStorage): Promise<void> {
    this.#isCompacting = true;
    try {
      const rows = await large.compact(this.#clock);
      if (!this.#isStopped && !(await this.#writeRows(rows))) {
        this.#noteEmptied();
        // Only a change that is still to be saved may refill the database.
        this.#mayRefill &&= this.#queued !== undefined;
      }
    } catch {
      // The old base and its log are still there.
    }
    this.#isCompacting = false;
    this.startWriting();
  }

  /** If the code cannot be fetched, records go on being written whole. That is slower, but loses nothing. */
  async #useLargeStorage(): Promise<void> {
    this.#isLargeWanted = true;
    try {
      this.#records.useLargeStorage(await this.#loadLarge());
    } catch (error) {
      warn(`Large values are saved whole, which is slow, since the hub could not load a file (${messageOf(error)}).`);
    }
  }

  async #write(isRetry: boolean): Promise<void> {
    if (this.#bytes > LARGE_DATA_BYTES && !this.large && !this.#isLargeWanted) await this.#useLargeStorage();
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
      this.#noteEmptied();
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
    // Read with the changes, so that a new version never reaches the disk ahead of its data.
    const { stamp } = this.#listener;
    const parts = [groups];
    const refused: Group[][] = [];
    let cause: unknown;
    for (let failures = 0; parts.length && failures < MAX_FAILURES && !isTimeout(cause) && !this.#isStopped; ) {
      const part = parts.shift() as Group[];
      const changes = part.flat();
      const stored = encodeHead({ ...head, leftOut: keysOf([...refused, ...parts].flat()) });
      try {
        const rows = this.large?.rowsFor(changes) ?? rowForEach(changes);
        rows.puts.push([HEAD_KEY, stored]);
        if (stamp.version > 1 || stamp.generation) rows.puts.push([STAMP_KEY, stamp]);
        if (!(await this.#writeRows(rows))) return 'emptied';
      } catch (error) {
        cause = error;
        failures++;
        if (part.length > 1) parts.unshift(...halves(part));
        else refused.push(part);
      }
    }
    return refused.length || parts.length ? { left: [...refused, ...parts].flat(), cause } : 'written';
  }

  /** Resolves with false, having written nothing, if the database turns out to have been emptied. */
  async #writeRows(rows: RowWrite): Promise<boolean> {
    try {
      const isWritten = await this.#fence.write(rows);
      if (isWritten) rows.ended?.();
      return isWritten;
    } catch (error) {
      rows.ended?.(error);
      throw error;
    }
  }

  #noteEmptied(): void {
    this.#records.markAllStale();
    this.#isEmptied = true;
  }

  #retryLater(): void {
    this.#cancelRetry = this.#clock.after(this.#retryMs, () => {
      this.#queued ??= deferred();
      this.startWriting(true);
    });
    this.#retryMs = Math.min(2 * this.#retryMs, LAST_RETRY_MS);
  }
}

function rowForEach(changes: RecordChange[]): RowWrite {
  return {
    puts: changes.flatMap(([key, record]): Row[] => (record ? [[key, record]] : [])),
    deletes: changes.flatMap(([key, record]) => (record ? [] : key)),
  };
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
  const remedy = isQuotaError(cause)
    ? 'Free some space or store less.'
    : 'If this lasts, check that the browser may store site data, and values of that kind.';
  return new BusinessError(
    ErrorCode.StorageFailed,
    `Saving ${someOf(keys.map(quoteKey)) || 'the data'} failed (${messageOf(cause)}). ` +
      `The values are still in memory, and saving is tried again. ${remedy}`,
  );
}
