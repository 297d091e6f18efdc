// What Yjs's authors offer for keys that are overwritten often.
import { YKeyValue } from 'y-utility/y-keyvalue';
import type { Open } from '../store.ts';
import { sharedDoc } from '../yjs-doc.ts';

export const open: Open = (name) => {
  const doc = sharedDoc(name);
  const map = new YKeyValue<number>(doc.getArray());
  return {
    get: (key) => map.get(key),
    set: (key, value) => map.set(key, value),
    together: (write) => doc.transact(write),
    watch: (key, listener) =>
      map.on('change', (changes: Map<string, unknown>) => changes.has(key) && listener(map.get(key) as number)),
  };
};
