import { isUnchanged } from '../../core/base/identity.ts';
import { isSameResult } from '../../core/observe/registry.ts';
import { tracedViewOf } from '../../core/observe/views/factory.ts';
import { Signal } from '../../core/signals/signal.ts';
import { finishWrite } from '../../core/signals/write-end.ts';

/** A V2 variable, which is observed as a `@Trace` field is. */
export class TracedValue {
  readonly #signal = new Signal();
  #value: unknown;

  constructor(value: unknown) {
    this.#value = tracedViewOf(value);
  }

  get(): unknown {
    this.#signal.track();
    return this.#value;
  }

  set(value: unknown): void {
    if (isUnchanged(this.#value, value)) return;
    this.#value = tracedViewOf(value);
    this.#signal.changed();
    finishWrite();
  }

  /** Takes a value from above. Unlike an assignment, the raw form of the collection that it holds is no change. */
  follow(value: unknown): void {
    if (!isSameResult(this.#value, value)) this.set(value);
  }
}
