import { isObject } from '../../core/base/identity.ts';
import { keepInContext } from '../../core/observe/context-bound.ts';
import { Signal } from '../../core/signals/signal.ts';

/** The argument of a builder that has run once, whose units must yet follow each `update`. */
export class LiveArgument {
  /** What the builder gets. For an object it is a proxy, which reads the latest one. */
  readonly passed: unknown;
  readonly #signal = new Signal();
  #value: unknown;

  constructor(value: unknown) {
    this.#value = value;
    this.passed = hasFields(value) ? this.#proxy() : value;
  }

  /** Returns false if what was passed cannot stand for the new value, so that the builder has to run again. */
  update(value: unknown = this.#value): boolean {
    if (!hasFields(value) || !hasFields(this.#value)) return Object.is(value, this.#value);
    this.#value = value;
    this.#signal.changed();
    return true;
  }

  #proxy(): object {
    const read = (): object => {
      this.#signal.track();
      return this.#value as object;
    };
    const handler: ProxyHandler<object> = {
      get: (_, key) => Reflect.get(read(), key),
      set: (_, key, value) => Reflect.set(read(), key, value),
      has: (_, key) => key in read(),
      ownKeys: () => Reflect.ownKeys(read()),
      getPrototypeOf: () => Reflect.getPrototypeOf(read()),
      getOwnPropertyDescriptor(_, key) {
        const descriptor = Reflect.getOwnPropertyDescriptor(read(), key);
        return descriptor && { ...descriptor, configurable: true };
      },
    };
    return keepInContext(new Proxy({}, handler));
  }
}

/** A list, a Map or a Date has its data in slots that no proxy can stand for. */
function hasFields(value: unknown): value is object {
  return isObject(value) && Object.prototype.toString.call(value) === '[object Object]';
}
