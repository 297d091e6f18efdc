import { createStore, get, update } from 'idb-keyval';
import type { Open } from '../store.ts';

export const open: Open = (name) => {
  const store = createStore(name, 'keyval');
  return {
    get: (key) => get(key, store),
    addOne: (key) => update<number>(key, (value = 0) => value + 1, store),
  };
};
