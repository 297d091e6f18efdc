import { createMergeableStore } from 'tinybase';
import { createBroadcastChannelSynchronizer } from 'tinybase/synchronizers/synchronizer-broadcast-channel';
import type { Open } from '../store.ts';

export const open: Open = async (name) => {
  const store = createMergeableStore();
  await createBroadcastChannelSynchronizer(store, name).startSync();
  return {
    get: (key) => store.getValue(key),
    set: (key, value) => store.setValue(key, value),
    together: (write) => store.transaction(write),
    // A listener may not write, unless it is a mutator, whose writes to a mergeable store are not synchronized.
    watch: (key, listener) =>
      store.addValueListener(key, (_, __, value) => Promise.resolve(value as number).then(listener)),
  };
};
