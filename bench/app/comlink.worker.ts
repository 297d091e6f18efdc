import { expose } from 'comlink';

const values = new Map<string, number>();
const listeners = new Map<string, (value: number) => void>();

const server = {
  get: (key: string): number | undefined => values.get(key),
  set(key: string, value: number): void {
    values.set(key, value);
    listeners.get(key)?.(value);
  },
  watch(key: string, listener: (value: number) => void): void {
    listeners.set(key, listener);
  },
};
export type Server = typeof server;

self.addEventListener('connect', (event) => expose(server, (event as MessageEvent).ports[0]));
