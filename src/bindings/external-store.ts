import { isObject, isUnchanged } from '../core/base/identity.ts';
import { stopWith } from '../core/signals/lifetimes.ts';
import { asOnServer } from './hydration.ts';
import { readWithContents, Tracker } from './tracker.ts';

/** Whether an object has changed when something inside it has, or only when `read` gives another object. */
export type Comparison = 'contents' | 'identity';

/**
 * What `useSyncExternalStore` needs to follow `read`. Stored objects change in place, so React's snapshot is not the
 * result itself, but a function that gives it. Many writes in a row then cost one read, in the render that follows them.
 */
export class ExternalStore<T> {
  readonly #read: () => T;
  readonly #comparison: Comparison;
  readonly #tracker = new Tracker();
  /** The result that `#snapshot` has given. */
  #result: { value: T } | undefined;
  /** A newer result, which was read only to compare it. The next render can use it if nothing changes until then. */
  #next: { value: T } | undefined;
  #snapshot: () => T = () => this.#value();

  constructor(read: () => T, comparison: Comparison) {
    this.#read = read;
    this.#comparison = comparison;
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
  readonly getServerSnapshot = (): (() => T) => this.#serverValue;

  readonly #serverValue = (): T => asOnServer(this.#read);

  #value(): T {
    const next = this.#next;
    this.#next = undefined;
    this.#result ??= next && !this.#tracker.isStale ? next : this.#track();
    return this.#result.value;
  }

  #track(): { value: T } {
    const read = this.#comparison === 'contents' ? (): T => readWithContents(this.#read) : this.#read;
    return { value: this.#tracker.track(read) };
  }

  /** Reads again, and so follows again, unless `before` is an object that counts as changed anyway. */
  #rereadsAs(before: T): boolean {
    if (this.#comparison === 'contents' && isObject(before)) return false;
    try {
      const now = this.#track();
      if (!isUnchanged(before, now.value)) this.#next = now;
      return !this.#next;
    } catch {
      // The render throws it again, unless a parent has removed the component by then.
      return false;
    }
  }
}
