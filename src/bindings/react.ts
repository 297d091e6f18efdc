import { type Dispatch, type SetStateAction, useCallback, useEffect, useMemo, useSyncExternalStore } from 'react';
import { checkFunction } from '../core/base/errors.ts';
import { ExternalStore } from './external-store.ts';
import { type Default, StoredKey } from './stored-key.ts';

/**
 * The result of `read`. The component renders again when anything that `read` read, or anything inside the result,
 * has changed in any context, unless the result is the same primitive as before.
 *
 * @example
 * const open = useWatch(() => board.tasks.filter((task) => !task.done).length);
 */
export function useWatch<T>(read: () => T): T {
  checkFunction(read, 'The argument of useWatch');
  const store = useMemo(() => new ExternalStore(read), [read]);
  const snapshot = useSyncExternalStore(store.subscribe, store.getSnapshot, store.getServerSnapshot);
  return snapshot();
}

/**
 * `useState` for a key of AppStorage. It creates the key from a copy of the default, unless some context has it
 * already, and keeps it from being deleted until the component unmounts. An object comes back live: change it in place.
 *
 * @example
 * const [name, setName] = useStorageLink('name', '');
 */
export function useStorageLink<T>(key: string, defaultValue: Default<T>): [T, Dispatch<SetStateAction<T>>] {
  // As with useState, only the first default for a key counts.
  const stored = useMemo(() => new StoredKey(key, defaultValue), [key]);
  useEffect(() => stored.hold(), [stored]);
  const setValue = useCallback(
    (next: SetStateAction<T>) => stored.set(typeof next === 'function' ? (next as (now: T) => T)(stored.get()) : next),
    [stored],
  );
  const read = useCallback(() => (typeof document === 'undefined' ? stored.peek() : stored.get()), [stored]);
  return [useWatch(read), setValue];
}
