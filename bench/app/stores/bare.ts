// The floor: one flat array a task, relayed by a SharedWorker, with no order, merging or confirmation.
import type { Open } from '../store.ts';

export const open: Open = (_, port) => {
  const map = new Map<string, number>();
  const listeners = new Map<string, (value: number) => void>();
  let outgoing: unknown[] = [];
  const send = (): void => {
    port.postMessage(outgoing);
    outgoing = [];
  };
  port.onmessage = ({ data }) => {
    for (let at = 0; at < data.length; at += 2) {
      map.set(data[at], data[at + 1]);
      listeners.get(data[at])?.(data[at + 1]);
    }
  };
  return {
    get: (key) => map.get(key),
    set(key, value) {
      map.set(key, value);
      if (outgoing.push(key, value) === 2) Promise.resolve().then(send);
    },
    watch: (key, listener) => listeners.set(key, listener),
  };
};
