import { createStore, promisifyRequest } from 'idb-keyval';
import type { Open } from '../store.ts';

/** One row for each key, in one transaction that is as durable as arkstage's. idb-keyval only opens the database. */
export const open: Open = (name) => {
  const withStore = createStore(name, 'keyval');
  let database: IDBDatabase | undefined;
  return {
    async save(keys, value) {
      database ??= await withStore('readonly', (store) => store.transaction.db);
      const transaction = database.transaction('keyval', 'readwrite', { durability: 'strict' });
      const store = transaction.objectStore('keyval');
      for (const key of keys) store.put(value, key);
      await promisifyRequest(transaction);
    },
  };
};
