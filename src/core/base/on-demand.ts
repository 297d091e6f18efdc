import { hubUnavailable, messageOf } from './errors.ts';
import { isFreezing, systemClock } from './platform.ts';
import { warn } from './reporter.ts';
import { withDeadline } from './waiting.ts';

const DEADLINE_MS = 15_000;

/** Code that few apps ever run, and that none needs at once. It is fetched when it is first wanted. */
export class OnDemand<T> {
  /** Undefined until it has arrived. The test kit sets it ahead, since a run must not depend on when a file loads. */
  code: T | undefined;
  readonly #load: () => Promise<T>;
  readonly #consequence: string | undefined;
  /** Set once it has been wanted. It resolves when the code has arrived, or has failed to. */
  fetching: Promise<unknown> | undefined;

  /** For `want`, `consequence` says what goes wrong if the code cannot be fetched. */
  constructor(load: () => Promise<T>, consequence?: string) {
    this.#load = load;
    this.#consequence = consequence;
  }

  /** For a caller that can wait, and cannot go on without the code. */
  async need(): Promise<T> {
    this.code ??= await fetched(withDeadline(systemClock, DEADLINE_MS, this.#load(), () => new Error('timed out')));
    return this.code;
  }

  /** Gives the code if it is there, and otherwise starts to fetch it for a later call. */
  want(): T | undefined {
    // Chromium refuses a fetch during a page's `freeze` event, and a failed import is never tried again.
    if (this.code || this.fetching || isFreezing()) return this.code;
    this.fetching = this.#load().then(
      (code) => (this.code = code),
      (error) => warn(`${this.#consequence}, since a file could not be loaded (${messageOf(error)}). Reload the page.`),
    );
  }
}

/** For code that is fetched on demand, and that the caller cannot go on without. */
export function fetched<T>(importing: Promise<T>): Promise<T> {
  return importing.catch((error) => {
    throw hubUnavailable(`A file of the app could not be loaded (${messageOf(error)}). Reload the page.`);
  });
}
