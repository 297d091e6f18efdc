import { entries, get, keys, promisifyRequest, setMany, type UseStore } from 'idb-keyval';
import { systemClock } from '../core/base/platform.ts';
import { ignore, withDeadline } from '../core/base/waiting.ts';
import {
  type Disk,
  type DiskWrite,
  FORMAT_KEY,
  isQuotaError,
  isTimeout,
  OWNER_KEY,
  type Row,
} from '../core/hub/storage/stored-format.ts';

const STORE = 'keyval';
const OPEN_DEADLINE_MS = 10_000;
const READ_DEADLINE_MS = 15_000;
const WRITE_DEADLINE_MS = 60_000;

/** Adds requests to a transaction that idb-keyval is about to use. */
type Prepare = (store: IDBObjectStore) => void;

/** An app's database. idb-keyval's own `createStore` is not used, for the reasons given at each difference. */
export class IndexedDbDisk implements Disk {
  readonly #name: string;
  #connection: Promise<IDBDatabase> | undefined;
  #onDropped: (() => void) | undefined;

  constructor(name: string) {
    this.#name = name;
  }

  readAll(): Promise<[unknown, unknown][]> {
    const store = this.#useStore();
    const read = async (): Promise<[unknown, unknown][]> => {
      try {
        return await entries(store);
      } catch (error) {
        if (isTimeout(error)) throw error;
        // One value that cannot be read, such as a large one whose file has gone, fails the whole request.
        const all = await keys(store);
        const readOne = (key: IDBValidKey): unknown => get(key, store).catch(key === FORMAT_KEY ? undefined : ignore);
        return Promise.all(all.map(async (key) => [key, await readOne(key)]));
      }
    };
    return inTime(READ_DEADLINE_MS, this.#withReopening(read));
  }

  async write({ puts, deletes, clears, isGradual, isDurable, isAllowed }: DiskWrite): Promise<boolean> {
    let isRefused = false;
    // The changes do not wait for the check, which undoes them if it fails. All of it is one transaction.
    const prepare: Prepare = (store) => {
      const [format, owner] = [store.get(FORMAT_KEY), store.get(OWNER_KEY)];
      owner.onsuccess = () => {
        isRefused = !isAllowed(format.result, owner.result);
        if (isRefused) store.transaction.abort();
      };
      if (clears) store.clear();
      for (const key of deletes) store.delete(key);
      if (isGradual) putInTurn(store, puts);
    };
    // Without `strict`, a completed write can still be lost in a power cut.
    const store = this.#useStore(isDurable ? 'strict' : 'relaxed', prepare);
    const write = (): Promise<unknown> =>
      setMany(isGradual ? [] : puts, store).catch((error) => isRefused || Promise.reject(error));
    await inTime(isDurable ? WRITE_DEADLINE_MS : OPEN_DEADLINE_MS, this.#withReopening(write));
    return !isRefused;
  }

  onDropped(listener: () => void): void {
    this.#onDropped = listener;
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
      if (isQuotaError(error)) throw error;
      this.close();
      if (!wasOpen) throw error;
      return work();
    }
  }

  #useStore(durability: IDBTransactionDurability = 'default', prepare?: Prepare): UseStore {
    return async (mode, callback) => {
      const transaction = (await this.#open()).transaction(STORE, mode, { durability });
      const store = transaction.objectStore(STORE);
      // A failed request rejects with the transaction's error, which at that moment may still be null.
      let requestError: unknown;
      transaction.addEventListener('error', (event) => {
        requestError ??= (event.target as IDBRequest).error;
      });
      let done: ReturnType<typeof callback>;
      try {
        prepare?.(store);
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
    const opening = openWithStore(this.#name);
    const connection = inTime(OPEN_DEADLINE_MS, opening);
    const forget = (): void => {
      if (this.#connection === connection) this.#connection = undefined;
    };
    connection.then(
      (database) => {
        // Staying open would block whoever is deleting or upgrading the database, and every open after theirs.
        database.onversionchange = database.onclose = () => {
          database.close();
          forget();
          this.#onDropped?.();
        };
      },
      () => {
        forget();
        opening.then((database) => database.close(), ignore);
      },
    );
    this.#connection = connection;
    return connection;
  }
}

function putInTurn(store: IDBObjectStore, [row, ...rest]: Row[]): void {
  if (row) store.put(row[1], row[0]).onsuccess = () => putInTurn(store, rest);
}

async function openWithStore(name: string, version?: number): Promise<IDBDatabase> {
  const request = indexedDB.open(name, version);
  request.onupgradeneeded = () => request.result.createObjectStore(STORE);
  const database = await promisifyRequest<IDBDatabase>(request);
  if (database.objectStoreNames.contains(STORE)) return database;
  // Whoever opens the name just to look, while there is no such database, leaves an empty one.
  database.close();
  return openWithStore(name, database.version + 1);
}

function inTime<T>(ms: number, work: Promise<T>): Promise<T> {
  const late = (): Error => new DOMException(`IndexedDB did not answer in ${ms / 1000} s`, 'TimeoutError');
  return withDeadline(systemClock, ms, work, late);
}
