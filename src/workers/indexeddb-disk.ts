import { entries, promisifyRequest, setMany, type UseStore } from 'idb-keyval';
import type { Disk } from '../core/hub/stored-format.ts';
import { ignore, systemClock, withDeadline } from '../core/platform.ts';

const STORE = 'keyval';
const OPEN_DEADLINE_MS = 10_000;

/** An app's database. idb-keyval's own `createStore` is not used, for the reasons given at each difference. */
export class IndexedDbDisk implements Disk {
  readonly #name: string;
  #connection: Promise<IDBDatabase> | undefined;
  #onEmptied: (() => void) | undefined;

  constructor(name: string) {
    this.#name = name;
  }

  readAll(): Promise<[unknown, unknown][]> {
    return this.#withReopening(() => entries(this.#useStore([])));
  }

  write(puts: [string, unknown][], deletes: string[]): Promise<void> {
    return this.#withReopening(() => setMany(puts, this.#useStore(deletes)));
  }

  onEmptied(listener: () => void): void {
    this.#onEmptied = listener;
  }

  close(): void {
    this.#connection?.then((database) => database.close(), ignore);
    this.#connection = undefined;
  }

  /** A connection can die without an event, on iOS after sleep for one. Doing a read or a write twice is harmless. */
  async #withReopening<T>(work: () => Promise<T>): Promise<T> {
    const wasOpen = this.#connection !== undefined;
    try {
      return await work();
    } catch (error) {
      if ((error as Error).name === 'QuotaExceededError') throw error;
      this.close();
      if (!wasOpen) throw error;
      return work();
    }
  }

  /** `deletes` join the same transaction, so that the whole write happens or none of it. */
  #useStore(deletes: string[]): UseStore {
    return async (mode, callback) => {
      // Without `strict`, a completed write can still be lost in a power cut.
      const transaction = (await this.#open()).transaction(STORE, mode, { durability: 'strict' });
      const store = transaction.objectStore(STORE);
      // A failed request rejects with the transaction's error, which at that moment may still be null.
      let requestError: unknown;
      transaction.addEventListener('error', (event) => {
        requestError ??= (event.target as IDBRequest).error;
      });
      let done: ReturnType<typeof callback>;
      try {
        for (const key of deletes) store.delete(key);
        done = callback(store);
      } catch (error) {
        // When one `put` throws, those before it would still commit.
        transaction.abort();
        throw error;
      }
      return Promise.resolve(done).catch((error) => {
        throw error ?? requestError ?? new Error('The transaction was aborted');
      });
    };
  }

  #open(): Promise<IDBDatabase> {
    if (this.#connection) return this.#connection;
    const request = indexedDB.open(this.#name);
    request.onupgradeneeded = () => {
      request.result.createObjectStore(STORE);
      this.#onEmptied?.();
    };
    const opening = promisifyRequest<IDBDatabase>(request);
    const connection = withDeadline(systemClock, OPEN_DEADLINE_MS, opening, () => {
      opening.then((database) => database.close(), ignore);
      return new Error(`IndexedDB did not open in ${OPEN_DEADLINE_MS / 1000} s`);
    });
    connection.then((database) => {
      // Staying open would block whoever is deleting or upgrading the database, and every open after theirs.
      database.onversionchange = database.onclose = () => {
        database.close();
        this.#onEmptied?.();
        if (this.#connection === connection) this.#connection = undefined;
      };
    }, ignore);
    this.#connection = connection;
    return connection;
  }
}
