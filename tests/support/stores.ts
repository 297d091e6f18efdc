import { AppStorage, LocalStorage } from 'arkstage';

/** For each store: its name, how to open it, and how to put a value in and get what the store gives back. */
export const STORES = (
  [
    ['AppStorage', () => AppStorage],
    ['LocalStorage', () => new LocalStorage()],
  ] as const
).map(([name, open]) => {
  function keep<T>(value: T): T {
    const store = open();
    store.setOrCreate('subject', value);
    return store.get('subject') as T;
  }
  return { name, open, keep };
});
