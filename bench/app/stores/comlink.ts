// No replicas: the SharedWorker has the only copy, and calls back just those who watch a key.
import { proxy, wrap } from 'comlink';
import type { Server } from '../comlink.worker.ts';
import type { Open } from '../store.ts';

export const open: Open = (name, port) => {
  const server = wrap<Server>(port);
  return {
    get: (key) => server.get(key),
    set: (key, value) => server.set(key, value),
    watch: (key, listener) => server.watch(key, proxy(listener)),
    addOne: (key) => navigator.locks.request(name, async () => server.set(key, ((await server.get(key)) ?? 0) + 1)),
  };
};
