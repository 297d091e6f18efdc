import { BusinessError, ErrorCode, messageOf } from '../errors.ts';
import type { Graph } from '../model/graph.ts';
import type { Table } from '../model/nodes.ts';
import { type Deferred, deferred } from '../platform.ts';
import { ABSENT, type Absent } from '../values/identity.ts';
import type { Id, Wire } from '../values/wire.ts';
import type { Loaded } from './load.ts';
import { Records } from './records.ts';
import type { Disk } from './stored-format.ts';

export interface SaverEvents {
  /** A write has ended, with `error` if it failed. */
  wrote(error?: BusinessError): void;
  /** The batch being applied changes a key that cannot be saved. */
  blocked(key: string): void;
}

/**
 * Keeps the disk up with the graph. One write is under way at a time, and each takes all that has changed since the
 * last, between two batches. So the disk always holds a state that the app was really in.
 */
export class Saver {
  readonly #disk: Disk;
  readonly #graph: Graph;
  readonly #loaded: Loaded;
  readonly #records: Records;
  readonly #events: SaverEvents;
  #underWay: Deferred<void> | undefined;
  #queued: Deferred<void> | undefined;
  #isEmptied = false;

  constructor(disk: Disk, loaded: Loaded, events: SaverEvents) {
    this.#disk = disk;
    this.#graph = loaded.graph;
    this.#loaded = loaded;
    this.#records = new Records(loaded.graph);
    this.#events = events;
    disk.onEmptied(() => {
      this.#records.markAllStale();
      this.#isEmptied = true;
    });
  }

  nodeChanging(id: Id): void {
    for (const key of this.#records.keysHolding(id)) this.#markStale(key, true);
  }

  entryChanging(table: Table, name: Wire, value: Wire | Absent): void {
    const { app, saved, persisted } = this.#graph;
    const key = name as string;
    if (table === saved) {
      // Only deleteProp touches the `saved` entry of a damaged key, and that may erase it.
      this.#markStale(key, this.#loaded.damaged.delete(key));
    } else if (table === persisted ? value !== ABSENT : table === app && persisted.has(key)) {
      if (this.#loaded.damaged.has(key)) this.#events.blocked(key);
      else this.#markStale(key, false);
    } else if (table !== app) {
      this.nodeChanging(table.id);
    }
  }

  /** Call between batches. */
  startWriting(): void {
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
    if (this.#loaded.failure) return;
    this.#records.markStale(key, forSure);
    this.#queued ??= deferred();
  }

  async #write(): Promise<void> {
    const { keys, puts, deletes } = this.#records.takeChanges();
    try {
      if (keys.length) await this.#disk.write(puts, deletes);
    } catch (cause) {
      for (const key of keys) this.#records.markStale(key, true);
      const names = keys.slice(0, 5).map((key) => JSON.stringify(key));
      const error = new BusinessError(
        ErrorCode.StorageFailed,
        `Saving ${names.join(', ')}${keys.length > names.length ? ' and more' : ''} failed (${messageOf(cause)}). ` +
          'The values are still in memory. Free some space or store less; the next change or saved() tries again.',
      );
      this.#events.wrote(error);
      throw error;
    }
    this.#events.wrote();
    // The write found the database gone, and is not done until the other records are back too.
    if (!this.#isEmptied) return;
    this.#isEmptied = false;
    await this.#write();
  }
}

export function damagedRecordError(key: string): BusinessError {
  return new BusinessError(
    ErrorCode.DamagedRecord,
    `The saved value of ${JSON.stringify(key)} cannot be read. It is kept as it is, so that key is not being saved. ` +
      `To give it up, call PersistentStorage.deleteProp(${JSON.stringify(key)}) and then persistProp again.`,
  );
}
