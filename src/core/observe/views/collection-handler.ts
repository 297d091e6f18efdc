import { ABSENT } from '../../base/identity.ts';
import { keysOf, readEntry } from '../access.ts';
import { prototypeOf } from '../classes/prototypes.ts';
import type { Observable } from '../observable.ts';
import { VUE_CHECK } from '../receivers.ts';
import { identityOf } from '../registry.ts';
import { ANYTHING, KEYS } from '../signal-names.ts';
import { BuiltinHandler, type BuiltinMethod, forEachMethod, type Replacement, replacing } from './builtin-handler.ts';
import { dateMethods } from './date-view.ts';
import { inFormsOf } from './set-algebra.ts';

const ITERATOR: object = Object.getPrototypeOf(Object.getPrototypeOf([].keys()));

function read(target: Observable, key: unknown): unknown {
  const held = target.heldKey(key);
  target.track(identityOf(held));
  return readEntry(target.raw, target.kind, held);
}

function write(target: Observable, key: unknown, value: unknown): object {
  // Collections themselves turn a key of -0 into 0.
  target.put(key === 0 ? 0 : key, value);
  target.finishCall({ v1: true, v2: target.kind === 'map' && value !== ABSENT });
  return target.view;
}

/**
 * An iterator that sees later changes, as the built-in ones do. It is no generator, because Vue wraps an iterator by
 * inheriting from it, and a generator's `return` throws on such a wrapper.
 */
function iterate(
  target: Observable,
  signal: symbol,
  pick: (key: unknown, value: unknown) => unknown,
): IterableIterator<unknown> {
  target.track(signal);
  const entries = (target.kind === 'map' ? Map : Set).prototype.entries.call(target.raw);
  const iterator = Object.create(ITERATOR);
  iterator.next = (): IteratorResult<unknown> => {
    const step = entries.next();
    return step.done ? step : { done: false, value: pick(target.expose(step.value[0]), target.expose(step.value[1])) };
  };
  return iterator;
}

function getOrInsert(map: Observable, key: unknown, compute: (key: unknown) => unknown): unknown {
  if (read(map, key) === ABSENT) write(map, key, compute(key));
  return map.expose(read(map, key));
}

const keyed: Record<string, Replacement> = {
  has: (target, key) => read(target, key) !== ABSENT,
  keys: (target) => iterate(target, KEYS, (key) => key),
  values: (target) => iterate(target, ANYTHING, (_, value) => value),
  entries: (target) => iterate(target, ANYTHING, (key, value) => [key, value]),
  forEach(target, visit: (...args: unknown[]) => void, self) {
    Array.from(iterate(target, ANYTHING, (key, value) => visit.call(self, value, key, target.view)));
  },
  delete(target, key) {
    const had = readEntry(target.raw, target.kind, target.heldKey(key)) !== ABSENT;
    write(target, key, ABSENT);
    return had;
  },
  clear(target) {
    target.noteRead(KEYS);
    for (const key of keysOf(target.raw, target.kind)) target.put(key, ABSENT);
    target.finishCall({ v1: true, v2: false });
  },
};

const mapMethods: Record<string, Replacement> = {
  ...keyed,
  get(map, key) {
    const value = read(map, key);
    return value === ABSENT ? undefined : map.expose(value);
  },
  set: write,
  getOrInsert: (map, key, value) => getOrInsert(map, key, () => value),
  getOrInsertComputed: getOrInsert,
};

const setMethods: Record<string, Replacement> = {
  // The methods that are not replaced below, such as `union`, only read, so they can run on a copy.
  ...forEachMethod(Set.prototype, (method) => (set, other, ...rest) => {
    const members = new Set(iterate(set, ANYTHING, (member) => member));
    return method.call(members, inFormsOf(members, other) as never, ...rest);
  }),
  ...keyed,
  add: (set, member) => write(set, member, true),
};

const methods = new Map<unknown, BuiltinMethod>([
  ...replacing(Map.prototype, mapMethods),
  ...replacing(Set.prototype, setMethods),
  ...dateMethods,
]);

/** The proxy of a Map, a Set or a subclass of Date. */
export class CollectionHandler extends BuiltinHandler {
  #prototypeForVue: object | undefined;

  override getPrototypeOf(raw: object): object | null {
    return (Object.isExtensible(raw) && this.#prototypeForVue) || super.getPrototypeOf(raw);
  }

  protected override getInherited(raw: object, key: string | symbol, proxy: object): unknown {
    if (key === VUE_CHECK && this.observable.kind !== 'date') this.#prototypeForVue ??= this.#withUsableLookups(raw);
    if (key === Symbol.toStringTag && this.observable.kind === 'date') return 'Date';
    if (key !== 'size') return super.getInherited(raw, key, proxy);
    this.observable.track(KEYS);
    return Reflect.get(raw, key);
  }

  protected override replacementFor(builtin: unknown): BuiltinMethod | undefined {
    return methods.get(builtin);
  }

  /**
   * A prototype whose `has` and `get` accept our proxy. Vue calls the prototype's, and the built-in ones would throw.
   */
  #withUsableLookups(raw: object): object {
    const lookups = ['has', 'get'].filter((name) => name in raw);
    const usable = (name: string): PropertyDescriptor => ({
      value: super.getInherited(raw, name, this.observable.view),
    });
    return Object.create(prototypeOf(raw), Object.fromEntries(lookups.map((name) => [name, usable(name)])));
  }
}
