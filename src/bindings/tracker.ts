import { isObject, isUnchanged } from '../core/base/identity.ts';
import { follow } from '../core/features/snapshots/read-deep.ts';
import { Observer } from '../core/signals/signal.ts';
import { beforeWriteReturns } from '../core/signals/write-end.ts';

/**
 * Follows what `watch` would, with two differences that a framework needs. It leaves reading again to the framework.
 * And it tells of a write before that returns, since a text field whose state lags its event loses the caret.
 */
export class Tracker {
  /** Called once after each `track` or `listenAgain`, when the result may be out of date. */
  onStale: (() => void) | undefined;
  #hasPendingNotice = false;

  readonly #observer = new Observer(() => {
    this.#hasPendingNotice = true;
    beforeWriteReturns(this.flush);
    // Not every change is a write: the app's status is one.
    Promise.resolve().then(this.flush);
  });

  get isStale(): boolean {
    return this.#observer.stopped || this.#observer.isStale();
  }

  track<T>(read: () => T): T {
    return this.#observer.track(read);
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

/** Runs `read`, and follows all that is in its result too, since a component may show any of it. */
export function readWithContents<T>(read: () => T): T {
  const result = read();
  follow(result);
  return result;
}
