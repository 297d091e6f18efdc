import { BusinessError, ErrorCode } from '../base/errors.ts';
import type { Reporter } from '../base/reporter.ts';
import { untracked } from './signal.ts';

export const MAX_ROUNDS = 100;

/** The order within each round of the pass. */
export enum Phase {
  Computed,
  PlainMonitor,
  Monitor,
  Watcher,
}

const ALL_PHASES: readonly Phase[] = [Phase.Computed, Phase.PlainMonitor, Phase.Monitor, Phase.Watcher];

export interface Update {
  readonly phase: Phase;
  /** Within a phase, lower ranks run first. Without one, updates run in the order in which they went stale. */
  readonly rank?: number;
  /** Only the queue uses this flag. It prevents duplicates at far less cost than a Set. */
  isQueued: boolean;
  run(): void;
  /** Called in place of `run`. The update must listen again, or it would miss every later change. */
  postpone(): void;
}

const RESOLVED = Promise.resolve();
const NOTHING: readonly Update[] = [];

/** The update pass: one microtask that runs what has gone stale, until nothing is. */
export class UpdateQueue {
  /** Whether the caller is inside `isolate`. */
  isIsolated = false;
  /** Whether the caller is inside an update. */
  isRunning = false;
  readonly #reporter: Reporter;
  readonly #pending: (Update[] | undefined)[] = ALL_PHASES.map(() => undefined);
  #scheduled = false;

  constructor(reporter: Reporter) {
    this.#reporter = reporter;
  }

  add(update: Update): void {
    if (!update.isQueued && !this.#pending[update.phase]?.push(update)) this.#pending[update.phase] = [update];
    update.isQueued = true;
    if (this.#scheduled) return;
    this.#scheduled = true;
    RESOLVED.then(this.#pass);
  }

  /** Runs the pass, or some phases of it, now. */
  flush(phases: readonly Phase[] = ALL_PHASES): void {
    const wasRunning = this.isRunning;
    this.isRunning = true;
    untracked(() => {
      for (let round = 0; this.#hasPending(phases) && round < MAX_ROUNDS; round++) {
        for (const phase of phases) for (const update of this.#take(phase)) update.run();
      }
    });
    this.isRunning = wasRunning;
    if (!this.#hasPending(phases)) return;
    for (const phase of phases) for (const update of this.#take(phase)) update.postpone();
    this.#reporter.report(endlessUpdate());
  }

  /** Runs `task`, then only the updates that it caused. Those that were already pending wait for the normal pass. */
  isolate<T>(task: () => T): T {
    const takeAll = (): Update[] => ALL_PHASES.flatMap((phase) => this.#take(phase));
    for (const updates of this.#pending) for (const update of updates ?? NOTHING) update.postpone();
    const earlier = takeAll();
    this.isIsolated = true;
    try {
      const result = task();
      this.flush();
      return result;
    } finally {
      this.isIsolated = false;
      for (const update of earlier.concat(takeAll())) this.add(update);
    }
  }

  readonly #pass = (): void => {
    this.flush();
    this.#scheduled = false;
  };

  #hasPending(phases: readonly Phase[]): boolean {
    return phases.some((phase) => this.#pending[phase]);
  }

  #take(phase: Phase): readonly Update[] {
    const updates = this.#pending[phase];
    if (!updates) return NOTHING;
    this.#pending[phase] = undefined;
    for (const update of updates) update.isQueued = false;
    return updates.length > 1 ? updates.sort((a, b) => (a.rank ?? 0) - (b.rank ?? 0)) : updates;
  }
}

export function endlessUpdate(): BusinessError {
  return new BusinessError(
    ErrorCode.EndlessUpdate,
    `Watchers or monitors were still changing what they watch after ${MAX_ROUNDS} rounds, so the update was stopped. ` +
      'Make each of them write only when the value needs to change.',
  );
}
