import { BusinessError, ErrorCode, messageOf } from '../errors.ts';
import { type Deferred, deferred } from '../platform.ts';
import type { Id } from '../values/wire.ts';
import type { Loaded } from './load.ts';
import { Records } from './records.ts';
import { type Disk, quoteKey } from './stored-format.ts';

/** Hears that a write of the disk's `keys` has ended, with `error` if it failed. */
type WriteListener = (keys: string[], error?: BusinessError) => void;

/**
 * Keeps the disk up with the graph. One write is under way at a time, and each takes all that has changed since the
 * last, between two batches. So the disk always holds a state that the app was really in.
 */
export class Saver {
  readonly #disk: Disk;
  readonly #loaded: Loaded;
  readonly #records: Records;
  readonly #onWritten: WriteListener;
  readonly #requests: Id[] = [];
  #underWay: Deferred<void> | undefined;
  #queued: Deferred<void> | undefined;
  #isEmptied = false;

  constructor(disk: Disk, loaded: Loaded, onWritten: WriteListener) {
    this.#disk = disk;
    this.#loaded = loaded;
    this.#records = new Records(loaded.graph);
    this.#onWritten = onWritten;
    disk.onEmptied(() => {
      this.#records.markAllStale();
      this.#isEmptied = true;
    });
  }

  nodeChanging(id: Id, mayAttach: boolean): void {
    if (this.#records.nodeChanging(id, mayAttach)) this.#queued ??= deferred();
  }

  /** A traced change or a `save` wants the records that hold the node to be written. */
  request(id: Id): void {
    this.#requests.push(id);
  }

  /** A persisted key gets another value, or a key starts or stops being persisted. */
  keyChanging(key: string): void {
    if (!this.#loaded.damaged.has(key)) this.#markStale(key, false);
  }

  /** The record may be about to go. If it is damaged this is deleteProp or remove, which alone may erase it. */
  erasing(key: string): void {
    const wasDamaged = this.#loaded.damaged.delete(key);
    this.#markStale(key, wasDamaged);
  }

  /** Call between batches. */
  startWriting(): void {
    for (const id of this.#requests.splice(0)) if (this.#records.saveHoldersOf(id)) this.#queued ??= deferred();
    const write = this.#queued;
    if (!write || this.#underWay) return;
    this.#queued = undefined;
    this.#underWay = write;
    this.#write()
      .then(write.resolve, write.reject)
      .then(() => {
        this.#underWay = undefined;
        this.startWriting();
      });
  }

  /** Resolves when every change so far is on disk. What could not be written before is tried again. */
  async flush(): Promise<void> {
    if (this.#loaded.failure) throw this.#loaded.failure;
    if (this.#records.hasStale) this.#queued ??= deferred();
    const last = this.#queued ?? this.#underWay;
    this.startWriting();
    await last?.promise;
  }

  #markStale(key: string, forSure: boolean): void {
    const { failure } = this.#loaded;
    if (failure) {
      this.#onWritten([key], failure);
      return;
    }
    this.#records.markStale(key, forSure);
    this.#queued ??= deferred();
  }

  async #write(): Promise<void> {
    const { keys, puts, deletes } = this.#records.takeChanges();
    try {
      if (keys.length) await this.#disk.write(puts, deletes);
    } catch (cause) {
      for (const key of keys) this.#records.markStale(key, true);
      const names = keys.slice(0, 5).map(quoteKey);
      const error = new BusinessError(
        ErrorCode.StorageFailed,
        `Saving ${names.join(', ')}${keys.length > names.length ? ' and more' : ''} failed (${messageOf(cause)}). ` +
          'The values are still in memory. Free some space or store less; the next change or saved() tries again.',
      );
      this.#onWritten(keys, error);
      throw error;
    }
    this.#onWritten(keys);
    // The write found the database gone, and is not done until the other records are back too.
    if (!this.#isEmptied) return;
    this.#isEmptied = false;
    await this.#write();
  }
}
