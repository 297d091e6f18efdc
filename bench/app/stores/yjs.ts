import type { Open } from '../store.ts';
import { sharedDoc } from '../yjs-doc.ts';

export const open: Open = (name) => {
  const doc = sharedDoc(name);
  const map = doc.getMap<number>();
  return {
    get: (key) => map.get(key),
    set: (key, value) => map.set(key, value),
    together: (write) => doc.transact(write),
    watch: (key, listener) =>
      map.observe(({ keysChanged }) => keysChanged.has(key) && listener(map.get(key) as number)),
  };
};
