// The floor: one flat array a task, relayed by a SharedWorker, with no order, merging or confirmation.
import type { Open } from '../store.ts';

export const open: Open = (_, port) => {
  const map = new Map<string, number>();
  const listeners = new Map<string, (value: number) => void>();
  const adding: (() => void)[] = [];
  let outgoing: unknown[] = [];
  const send = (): void => {
    port.postMessage(outgoing);
    outgoing = [];
  };
  port.onmessage = ({ data }) => {
    const writes = data.writes ?? data;
    for (let at = 0; at < writes.length; at += 2) {
      map.set(writes[at], writes[at + 1]);
      listeners.get(writes[at])?.(writes[at + 1]);
    }
    if (data.writes) adding.shift()?.();
  };
  return {
    get: (key) => map.get(key),
    set(key, value) {
      map.set(key, value);
      if (outgoing.push(key, value) === 2) Promise.resolve().then(send);
    },
    watch: (key, listener) => listeners.set(key, listener),
    // No transaction: the SharedWorker does the adding, tells the other replicas, and answers.
    addOne(key) {
      port.postMessage(key);
      return new Promise<void>((added) => adding.push(added));
    },
  };
};
