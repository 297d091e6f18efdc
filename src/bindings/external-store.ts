import { isObject } from '../core/base/identity.ts';
import { stopWith } from '../core/signals/lifetimes.ts';
import { isSamePrimitive, Tracker } from './tracker.ts';

/**
 * What `useSyncExternalStore` needs to follow `read`. Stored objects change in place, so a snapshot is not the result
 * itself, but a function that gives it. Many writes in a row then cost one read, in the render that follows them.
 */
export class ExternalStore<T> {
  readonly #read: () => T;
  readonly #tracker = new Tracker();
  #result: { value: T } | undefined;
  #snapshot: () => T = () => this.#value();

  constructor(read: () => T) {
    this.#read = read;
    // React says nothing when it drops a render, whose store has been read but is never subscribed to.
    stopWith(this, this.#tracker);
  }

  readonly subscribe = (checkSnapshot: () => void): (() => void) => {
    this.#tracker.onStale = checkSnapshot;
    // Strict mode and Activity subscribe again after a gap, in which nothing was followed.
    if (this.#tracker.isStale) checkSnapshot();
    return () => this.#tracker.stop();
  };

  readonly getSnapshot = (): (() => T) => {
    if (this.#result && this.#tracker.isStale && !this.#rereadsAs(this.#result.value)) {
      this.#result = undefined;
      this.#snapshot = () => this.#value();
    }
    return this.#snapshot;
  };

  /** A server never unsubscribes, so nothing is followed there. */
  readonly getServerSnapshot = (): (() => T) => this.#read;

  #value(): T {
    this.#result ??= { value: this.#tracker.track(this.#read) };
    return this.#result.value;
  }

  /** Reads again, and so follows again, unless `before` is an object, which counts as changed anyway. */
  #rereadsAs(before: T): boolean {
    try {
      return !isObject(before) && isSamePrimitive(before, this.#tracker.track(this.#read));
    } catch {
      // The render throws it again, unless a parent has removed the component by then.
      return false;
    }
  }
}
