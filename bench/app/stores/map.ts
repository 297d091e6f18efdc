import type { Open } from '../store.ts';

export const open: Open = () => {
  const map = new Map<string, number>();
  return { get: (key) => map.get(key), set: (key, value) => map.set(key, value) };
};
