/** Turns a stream of numbers into the things that an app might do to its shared state. */

import { AppStorage, AppStorageV2, Observed, ObservedV2, PersistenceV2, PersistentStorage, Trace } from 'arkstage';
import { BALLAST } from './large-data.ts';

@Observed
class Box {
  a = 0;
}

@ObservedV2
class Pair {
  @Trace a = 0;
  b = 0;
}

/** The keys and their objects. With no creator, a saved key that nobody has connected gives none. */
export function connectedValues(store, keys: string[], creator?: () => object) {
  return keys.flatMap((key) => {
    try {
      return [key, store.connect(Object, key, creator)];
    } catch (error) {
      if (error.code !== 140104) throw error;
      return [key];
    }
  });
}

const KEYS = ['p', 'q', 'r'];
const FIELDS = ['a', 'b', 'c', '7'];
const PRIMITIVES = [0, -0, 1, 2, Number.NaN, 'x', '§x', null, undefined, true];

export class RandomWriter {
  /** Objects that were once read, and may have left the store since. */
  readonly #held = [];
  readonly #links = [];
  #numbers: number[];
  #drawn = 0;
  readonly #ballast: object;

  /** With `isLarge`, what it puts in keys is large enough to be saved by a log. */
  constructor(isLarge = false) {
    this.#ballast = isLarge ? { ballast: BALLAST } : {};
  }

  act(numbers: number[]) {
    this.#numbers = numbers;
    this.#drawn = 0;
    const target = this.#below(4) ? this.#someObject() : undefined;
    if (!target) this.#changeKey();
    else if (Array.isArray(target)) this.#changeArray(target);
    else if (target instanceof Date) target.setTime(this.#below(3));
    else if (target instanceof Map) this.#changeCollection(target, (key) => target.set(key, this.#value()));
    else if (target instanceof Set) this.#changeCollection(target, (member) => target.add(member));
    // An instance cannot see an untraced field being added.
    else if (target instanceof Pair) target[this.#oneOf(['a', 'b' in target ? 'b' : 'a'])] = this.#value();
    else if (this.#below(4)) target[this.#oneOf(FIELDS)] = this.#value();
    else delete target[this.#oneOf(FIELDS)];
  }

  #below(limit: number) {
    const round = Math.floor(this.#drawn / this.#numbers.length);
    return (this.#numbers[this.#drawn++ % this.#numbers.length] >> round) % limit;
  }

  #oneOf(choices) {
    return choices[this.#below(choices.length || 1)];
  }

  #someObject() {
    if (!this.#below(4)) return this.#oneOf(this.#held);
    const isProxy = (value) => typeof value === 'object' && value !== null && !ArrayBuffer.isView(value);
    const key = this.#oneOf(KEYS);
    const store = this.#oneOf([undefined, undefined, AppStorageV2, PersistenceV2]);
    let object = store ? connectedValues(store, [key])[1] : AppStorage.get(key);
    if (!isProxy(object)) return undefined;
    for (let steps = this.#below(3); steps > 0; steps--) {
      object = this.#oneOf([...(object.values?.() ?? Object.values(object))].filter(isProxy)) ?? object;
    }
    this.#held.push(object);
    return object;
  }

  #value(depth = 0) {
    const inner = () => this.#value(depth + 1);
    const makers = [
      () => this.#oneOf(PRIMITIVES),
      () => this.#someObject(),
      () => this.#oneOf(PRIMITIVES),
      () => ({ a: inner(), b: inner() }),
      () => [inner(), inner(), inner()],
      () => ({ a: [inner()], b: new Map([['x', inner()]]) }),
      () => new Set([inner()]),
      () => [Object.assign(new Pair(), { a: inner() })],
      () => this.#oneOf([new Date(1), new Box(), Uint8Array.of(this.#below(2))]),
    ];
    return this.#oneOf(depth < 2 ? makers : makers.slice(0, 2))();
  }

  #changeKey() {
    const key = this.#oneOf(KEYS);
    const store = this.#oneOf([AppStorageV2, PersistenceV2]);
    const small = () => [this.#value()].map((made) => (made instanceof Pair ? [made] : made))[0];
    const value = () => (this.#ballast.ballast && this.#below(8) ? { a: small(), ...this.#ballast } : small());
    this.#oneOf([
      () => store.connect(Object, key, () => ({ a: [this.#value(1), new Pair()], b: { a: 1 }, ...this.#ballast })),
      () => store.connect(Object, key, () => ({ a: this.#value(1), c: new Pair(), ...this.#ballast })),
      () => store.remove(key),
      () => AppStorage.setOrCreate(key, value()),
      () => AppStorage.setAndRef(key, value()),
      () => AppStorage.setAndRef(key, { a: [this.#value(1), { a: 1 }], b: new Map([['x', {}]]), ...this.#ballast }),
      () => this.#links.push(AppStorage.setAndLink(key, value())),
      () => this.#links.pop()?.aboutToBeDeleted(),
      () => AppStorage.set(key, AppStorage.get(key)),
      () => AppStorage.delete(key),
      () => AppStorage.clear(),
      () => PersistentStorage.persistProp(key, value()),
      () => PersistentStorage.deleteProp(key),
    ])();
  }

  #changeArray(list: unknown[]) {
    const index = () => this.#below(list.length || 1);
    this.#oneOf([
      () => list.push(this.#value()),
      () => list.unshift(this.#value()),
      () => list.splice(index(), this.#below(3), this.#value()),
      () => list.splice(index(), 0, ...list.splice(index(), 1)),
      () => list.pop(),
      () => list.shift(),
      () => list.reverse(),
      () => list.fill(this.#value(), index()),
      () => Reflect.set(list, index(), this.#value()),
      () => Reflect.set(list, index(), list[index()]),
      () => Reflect.set(list, 'length', this.#below(5)),
      () => Array.prototype.splice.call(list, index(), 1),
    ])();
  }

  #changeCollection(collection, add) {
    const key = this.#below(2) ? this.#oneOf([...collection.keys()]) : this.#value(2);
    this.#oneOf([() => add(key), () => add(key), () => collection.delete(key), () => collection.clear()])();
  }
}
