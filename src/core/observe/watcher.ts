import { isObject, isUnchanged } from '../base/identity.ts';
import type { Reporter } from '../base/reporter.ts';
import { Observer } from '../signals/signal.ts';
import { Phase, type Update, type UpdateQueue } from '../signals/update-queue.ts';
import { postponeIfTentative } from '../signals/write-end.ts';
import { observableOf } from './registry.ts';
import { ANYTHING } from './signal-names.ts';

/** The watchers that have been made since the innermost `retrackingNewWatchers` began. */
let newWatchers: { retrack(): void }[] | undefined;

/**
 * Runs a V2 constructor, then makes the watchers that it created read again. The instance's fields become observable
 * only after construction, so those watchers would otherwise never hear of a change.
 */
export function retrackingNewWatchers<T>(construct: () => T): T {
  const outer = newWatchers;
  const made: { retrack(): void }[] = [];
  newWatchers = made;
  try {
    return construct();
  } finally {
    newWatchers = outer;
    for (const watcher of made) watcher.retrack();
    outer?.push(...made);
  }
}

/** Implements `watch`: in the update pass, calls `onChange` if the result of `read` has changed. */
export class Watcher<T> implements Update {
  readonly phase: Phase = Phase.Watcher;
  isQueued = false;
  readonly #read: () => T;
  readonly #onChange: (now: T, before: T) => void;
  readonly #reporter: Reporter;
  readonly #observer: Observer;
  #value: T;

  constructor(
    read: () => T,
    onChange: (now: T, before: T) => void,
    { updates, reporter }: { updates: UpdateQueue; reporter: Reporter },
  ) {
    this.#read = read;
    this.#onChange = onChange;
    this.#reporter = reporter;
    this.#observer = new Observer(() => updates.add(this));
    try {
      this.#value = this.#track();
    } catch (error) {
      this.stop();
      throw error;
    }
    newWatchers?.push(this);
    // A tentative value may be rolled back, so take the starting value again when the write scope has closed.
    postponeIfTentative(() => {
      if (!this.#observer.stopped) this.#value = this.#track();
    });
  }

  /** Reads again, to subscribe to fields that have become observable. Runs if a primitive result changed meanwhile. */
  retrack(): void {
    if (this.#observer.stopped || this.#observer.isStale()) return;
    try {
      const now = this.#track();
      if (isObject(now) || isUnchanged(this.#value, now)) return;
    } catch {
      // The run that is scheduled below reads again, and reports the error.
    }
    this.#observer.expire();
    this.#observer.onStale();
  }

  run(): void {
    if (!this.#observer.isStale()) return;
    this.#reporter.guard('A watch callback', () => {
      const before = this.#value;
      this.#value = this.#track();
      // A getter that `read` called may have stopped this watcher.
      if (this.#observer.stopped) return;
      if (isObject(before) || !isUnchanged(before, this.#value)) return this.#onChange(this.#value, before);
    });
  }

  postpone(): void {
    this.#observer.listenAgain();
  }

  stop(): void {
    this.#observer.stop();
  }

  #track(): T {
    return this.#observer.track(() => {
      const value = this.#read();
      observableOf(value)?.track(ANYTHING);
      return value;
    });
  }
}
