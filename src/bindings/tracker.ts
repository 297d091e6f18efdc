import { isObject, isUnchanged } from '../core/base/identity.ts';
import { isClassInstance, keysOf, kindOf, readEntry } from '../core/observe/access.ts';
import { observableOf } from '../core/observe/registry.ts';
import { ANYTHING } from '../core/observe/signal-names.ts';
import { Observer } from '../core/signals/signal.ts';
import { beforeWriteReturns } from '../core/signals/write-end.ts';

/** Takes a framework's own proxy off an object. */
type Unwrap = (value: object) => object;

/**
 * Follows what `watch` would, with two differences that a framework needs. It leaves reading again to the framework.
 * And it tells of a write before that returns, since a text field whose state lags its event loses the caret.
 */
export class Tracker {
  /** Called once after each `track` or `listenAgain`, when the result may be out of date. */
  onStale: (() => void) | undefined;
  readonly #unwrap: Unwrap;
  #hasPendingNotice = false;

  readonly #observer = new Observer(() => {
    this.#hasPendingNotice = true;
    beforeWriteReturns(this.flush);
    // Not every change is a write: the app's status is one.
    Promise.resolve().then(this.flush);
  });

  constructor(unwrap: Unwrap = (value) => value) {
    this.#unwrap = unwrap;
  }

  get isStale(): boolean {
    return this.#observer.stopped || this.#observer.isStale();
  }

  /** Follows what `read` reads, and all that is in its result, since a component may show any of it. */
  track<T>(read: () => T): T {
    return this.#observer.track(() => {
      const result = read();
      if (isObject(result)) trackContents(result, this.#unwrap);
      return result;
    });
  }

  listenAgain(): void {
    this.#observer.listenAgain();
  }

  /** Another `track` starts it again. */
  stop(): void {
    this.onStale = undefined;
    this.#observer.stop();
  }

  /** Calls `onStale` now, if a call is pending. */
  readonly flush = (): void => {
    if (!this.#hasPendingNotice) return;
    this.#hasPendingNotice = false;
    this.onStale?.();
  };
}

/** An object that is read again may be the same one, and yet have changed inside. */
export function isSamePrimitive(before: unknown, now: unknown): boolean {
  return !isObject(before) && isUnchanged(before, now);
}

function trackContents(result: object, unwrap: Unwrap): void {
  const reached = new Set([result]);
  for (const held of reached) {
    const value = observableOf(held) ? held : unwrap(held);
    const observable = observableOf(value);
    const raw = observable?.raw ?? value;
    const kind = observable?.kind ?? kindOf(raw);
    // An instance that nothing observes, such as a part of the framework, may lead anywhere.
    if (!kind || (!observable && isClassInstance(raw))) continue;
    observable?.track(ANYTHING);
    for (const key of keysOf(raw, kind)) {
      for (const part of [key, readEntry(raw, kind, key)]) {
        if (isObject(part)) reached.add((observable?.expose(part, key) ?? part) as object);
      }
    }
  }
}
