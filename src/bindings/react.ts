import {
  type Dispatch,
  type SetStateAction,
  useCallback,
  useEffect,
  useInsertionEffect,
  useMemo,
  useRef,
  useSyncExternalStore,
} from 'react';
import { checkFunction } from '../core/base/errors.ts';
import { type Snapshot, snapshotAfter } from '../core/features/snapshots/snapshot.ts';
import type { Key, ValueOf } from '../core/stores/v1/app-storage-keys.ts';
import { type Comparison, ExternalStore } from './external-store.ts';
import { isOnServer } from './hydration.ts';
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
  return useResult(read, 'contents');
}

/**
 * A `snapshot` of the result of `read`. The component renders again when that is another value. What has not changed
 * stays the same object, so `memo`, dependency lists and the React Compiler work as they do with React's own state.
 *
 * @example
 * const open = useSnapshot(() => board.tasks.filter((task) => !task.done));
 */
export function useSnapshot<T>(read: () => T): Snapshot<T> {
  checkFunction(read, 'The argument of useSnapshot');
  // Only a cache: the next snapshot reuses what is equal in it, so a render that is dropped does no harm here.
  const last = useRef<Snapshot<T> | undefined>(undefined);
  const take = useCallback(() => {
    last.current = snapshotAfter(last.current, read());
    return last.current;
  }, [read]);
  return useResult(take, 'identity');
}

/**
 * `useState` for a key of AppStorage. It creates the key from a copy of the default, unless some context has it
 * already, and keeps it from being deleted until the component unmounts. An object comes back live: change it in place.
 *
 * @example
 * const [name, setName] = useStorageLink('name', '');
 */
export function useStorageLink<T, K extends Key = string>(
  key: K,
  defaultValue: Default<ValueOf<K, T>>,
): [ValueOf<K, T>, Dispatch<SetStateAction<ValueOf<K, T>>>];
export function useStorageLink<T>(key: string, defaultValue: Default<T>): [T, Dispatch<SetStateAction<T>>] {
  // As with useState, only the first default for a key counts.
  const stored = useMemo(() => new StoredKey(key, defaultValue), [key]);
  // The earliest effect, so that the key exists for all other effects of the commit, those of children included.
  useInsertionEffect(() => stored.create(), [stored]);
  useEffect(() => stored.hold(), [stored]);
  const setValue = useCallback(
    (next: SetStateAction<T>) => stored.set(typeof next === 'function' ? (next as (now: T) => T)(stored.get()) : next),
    [stored],
  );
  // In two steps, so that creating the key with the object that is already shown causes no render.
  const readKey = useCallback(() => (isOnServer() ? stored.getUnshared() : stored.get()), [stored]);
  const value = useResult(readKey, 'identity');
  const readValue = useCallback(() => value, [value]);
  return [useResult(readValue, 'contents'), setValue];
}

function useResult<T>(read: () => T, comparison: Comparison): T {
  const store = useMemo(() => new ExternalStore(read, comparison), [read]);
  const snapshot = useSyncExternalStore(store.subscribe, store.getSnapshot, store.getServerSnapshot);
  return snapshot();
}
