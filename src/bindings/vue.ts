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
import { checkFunction } from '../core/errors.ts';
import { postponeIfTentative } from '../core/reactivity/write-end.ts';
import { StoredKey } from './stored-key.ts';
import { isSamePrimitive, Tracker } from './tracker.ts';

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

  const scope = getCurrentScope();
  const tracker = new Tracker();
  const staleness = shallowRef();
  const markStale = (): void => triggerRef(staleness);
  tracker.onStale = markStale;
  if (scope) onScopeDispose(() => tracker.stop());

  const outcome = computed<Outcome<T>>((before) => {
    void staleness.value;
    try {
      const result = scope?.active === false ? read() : tracker.track(read);
      return before && 'result' in before && isSamePrimitive(before.result, result) ? before : { result };
    } catch (error) {
      return { error };
    }
  });
  return toRef(() => {
    // A transaction has to see its own writes, and to know what it has read.
    if (postponeIfTentative(markStale)) {
      void staleness.value;
      return read();
    }
    // A synchronous watcher of another ref may come here before this one has been told.
    tracker.tell();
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
export function useStorageLink<T>(key: MaybeRefOrGetter<string>, defaultValue: T): Ref<T> {
  const name = computed(() => toValue(key));
  const stored = computed(() => new StoredKey(name.value, toRaw(defaultValue)));
  if (!isOnServer()) watch(stored, (now, _before, onEnd) => onEnd(now.hold()), { immediate: true, flush: 'sync' });

  const current = useWatch(() => stored.value.get());
  return customRef(() => ({ get: () => current.value, set: (value) => stored.value.set(toRaw(value)) }));
}

/** A server never unmounts a component, and its one store would carry a request's defaults into the next. */
function isOnServer(): boolean {
  return hasInjectionContext() && inject(ssrContextKey, null) !== null;
}
