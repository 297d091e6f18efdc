import {
  computed,
  customRef,
  getCurrentScope,
  hasInjectionContext,
  inject,
  type MaybeRefOrGetter,
  onScopeDispose,
  type Ref,
  shallowRef,
  ssrContextKey,
  toRaw,
  toRef,
  toValue,
  triggerRef,
  watch,
} from 'vue';
import { checkFunction } from '../core/base/errors.ts';
import { postponeIfTentative } from '../core/signals/write-end.ts';
import type { Key, ValueOf } from '../core/stores/v1/app-storage-keys.ts';
import { type Default, StoredKey } from './stored-key.ts';
import { isSamePrimitive, readWithContents, Tracker } from './tracker.ts';
import { acceptVueProxies } from './vue-proxies.ts';

/** A box, since `computed` takes an object that changed in place for unchanged, and throws an error only once. */
type Outcome<T> = { result: T } | { error: unknown };

/**
 * A read-only ref to the result of `read`, which may read Vue's state too. It changes when anything that `read` read,
 * or anything inside the result, has changed in any context, unless the result is the same primitive as before.
 *
 * @example
 * const open = useWatch(() => board.tasks.filter((task) => !task.done).length);
 */
export function useWatch<T>(read: () => T): Readonly<Ref<T>> {
  checkFunction(read, 'The argument of useWatch');
  if (isOnServer()) return toRef(read);

  acceptVueProxies();
  const scope = getCurrentScope();
  const tracker = new Tracker();
  /** Holds nothing. Whoever reads it is run again by Vue when it is triggered. */
  const staleness = shallowRef();
  const markStale = (): void => triggerRef(staleness);
  tracker.onStale = () => {
    // Vue does not run an effect again for its own write, so there may be no read before the next change.
    tracker.listenAgain();
    markStale();
  };
  if (scope) onScopeDispose(() => tracker.stop());

  const outcome = computed<Outcome<T>>((before) => {
    void staleness.value;
    try {
      const result = tracker.track(() => readWithContents(read));
      return before && 'result' in before && isSamePrimitive(before.result, result) ? before : { result };
    } catch (error) {
      return { error };
    }
  });
  return toRef(() => {
    if (scope?.active === false) return read();
    // A transaction has to see its own writes, and to know what it has read.
    if (postponeIfTentative(markStale)) {
      void staleness.value;
      return read();
    }
    // A synchronous watcher of another ref may come here before this one has been told.
    tracker.flush();
    if ('error' in outcome.value) throw outcome.value.error;
    return outcome.value.result;
  });
}

/**
 * A ref to a key of AppStorage. It creates the key from a copy of the default, unless some context has it already, and
 * keeps it from being deleted until the component or effect scope ends. An object comes back live: change it in place.
 *
 * @example
 * const name = useStorageLink('name', '');
 */
export function useStorageLink<T, K extends Key = string>(
  key: MaybeRefOrGetter<K>,
  defaultValue: Default<ValueOf<K, T>>,
): Ref<ValueOf<K, T>>;
export function useStorageLink<T>(key: MaybeRefOrGetter<string>, defaultValue: Default<T>): Ref<T> {
  const storedAs = (name: string): StoredKey<T> => new StoredKey(name, toRaw(defaultValue));
  if (isOnServer()) return shallowRef(storedAs(toValue(key)).getUnshared());

  acceptVueProxies();
  // In two steps, so that a getter which gives the same name again keeps its link.
  const name = computed(() => toValue(key));
  const stored = computed(() => storedAs(name.value));
  watch(stored, (now, _before, onEnd) => onEnd(now.hold()), { immediate: true, flush: 'sync' });

  const current = useWatch(() => stored.value.get());
  return customRef(() => ({ get: () => current.value, set: (value) => stored.value.set(value) }));
}

/** A server never unmounts a component, and all its requests have one store. */
function isOnServer(): boolean {
  return hasInjectionContext() && inject(ssrContextKey, null) !== null;
}
