import { applyUpdate, Doc } from 'yjs';
import type { Open } from '../store.ts';

export const open: Open = (name) => {
  const doc = new Doc();
  const map = doc.getMap<number>();
  const channel = new BroadcastChannel(name);
  doc.on('update', (update, origin) => origin === channel || channel.postMessage(update));
  channel.onmessage = ({ data }) => applyUpdate(doc, data, channel);
  return {
    get: (key) => map.get(key),
    set: (key, value) => map.set(key, value),
    together: (write) => doc.transact(write),
    watch: (key, listener) =>
      map.observe(({ keysChanged }) => keysChanged.has(key) && listener(map.get(key) as number)),
  };
};
