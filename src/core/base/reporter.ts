import { BusinessError, ErrorCode, messageOf } from './errors.ts';

type ErrorListener = (error: BusinessError) => void;

/** Delivers the failures that have no caller to throw to. */
export class Reporter {
  /** Also called for each error that has no listener, after `log`. */
  onUnheard: ErrorListener | undefined;
  /** Takes the errors that have no listener. */
  log: ErrorListener = (error) => console.error(error);
  readonly #listeners = new Set<{ listener: ErrorListener }>();

  get hasListeners(): boolean {
    return this.#listeners.size > 0;
  }

  listen(listener: ErrorListener): () => void {
    const entry = { listener };
    this.#listeners.add(entry);
    return () => void this.#listeners.delete(entry);
  }

  report(error: BusinessError): void {
    if (!this.hasListeners) {
      this.log(error);
      this.onUnheard?.(error);
    }
    for (const { listener } of [...this.#listeners]) {
      try {
        listener(error);
      } catch (failure) {
        console.error(failure);
      }
    }
  }

  /** Reports what the app's `callback` threw. */
  reportThrown(callback: string, cause: unknown): void {
    this.report(new BusinessError(ErrorCode.CallbackFailed, `${callback} threw: ${messageOf(cause)}`, { cause }));
  }

  /** Runs one of the app's callbacks so that its failure, now or later, stops nothing else. */
  guard(callback: string, run: () => unknown): void {
    try {
      const result = run();
      if (result instanceof Promise) result.catch((cause) => this.reportThrown(callback, cause));
    } catch (cause) {
      this.reportThrown(callback, cause);
    }
  }
}

export function warn(message: string): void {
  console.warn(`arkstage: ${message}`);
}
