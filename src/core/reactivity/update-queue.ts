import { BusinessError, ErrorCode } from '../errors.ts';
import type { Reporter } from '../reporter.ts';

const MAX_ROUNDS = 100;

export interface Update {
  run(): void;
  /** Called in place of `run` when the pass is cut short. The update must stay able to hear the next change. */
  skip(): void;
}

/** The update pass: one microtask that runs what has gone stale, until nothing is. */
export class UpdateQueue {
  readonly #reporter: Reporter;
  #queued: Update[] = [];
  #scheduled = false;

  constructor(reporter: Reporter) {
    this.#reporter = reporter;
  }

  add(update: Update): void {
    this.#queued.push(update);
    if (this.#scheduled) return;
    this.#scheduled = true;
    Promise.resolve().then(() => this.#runPass());
  }

  #runPass(): void {
    for (let round = 0; this.#queued.length && round < MAX_ROUNDS; round++) {
      for (const update of this.#queued.splice(0)) update.run();
    }
    this.#scheduled = false;
    if (!this.#queued.length) return;
    for (const update of this.#queued.splice(0)) update.skip();
    this.#reporter.report(
      new BusinessError(
        ErrorCode.EndlessUpdate,
        `Watchers were still changing what they watch after ${MAX_ROUNDS} rounds, so the update was stopped. ` +
          'Make each watcher write only when the value needs to change.',
      ),
    );
  }
}
