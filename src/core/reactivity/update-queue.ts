import { BusinessError, ErrorCode } from '../errors.ts';
import type { Reporter } from '../reporter.ts';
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
  run(): void;
  /** The update is not going to run now, and must be able to hear the next change all the same. */
  postpone(): void;
}

type Pending = Set<Update>[];

const nothingPending = (): Pending => ALL_PHASES.map(() => new Set());

/** The update pass: one microtask that runs what has gone stale, until nothing is. */
export class UpdateQueue {
  /** Whether the caller is inside `isolate`. */
  isIsolated = false;
  /** Whether the caller is inside an update. */
  isRunning = false;
  readonly #reporter: Reporter;
  #pending = nothingPending();
  #scheduled = false;

  constructor(reporter: Reporter) {
    this.#reporter = reporter;
  }

  add(update: Update): void {
    this.#pending[update.phase].add(update);
    if (this.#scheduled) return;
    this.#scheduled = true;
    Promise.resolve().then(() => {
      this.flush();
      this.#scheduled = false;
    });
  }

  /** Runs the pass, or some phases of it, now. */
  flush(phases: readonly Phase[] = ALL_PHASES): void {
    const isDone = (): boolean => phases.every((phase) => !this.#pending[phase].size);
    const wasRunning = this.isRunning;
    this.isRunning = true;
    for (let round = 0; !isDone() && round < MAX_ROUNDS; round++) {
      for (const phase of phases) for (const update of this.#take(phase)) untracked(() => update.run());
    }
    this.isRunning = wasRunning;
    if (isDone()) return;
    for (const phase of phases) for (const update of this.#take(phase)) update.postpone();
    this.#reporter.report(endlessUpdate());
  }

  /** Runs `task`, and then a pass for its changes alone. What was pending before stays so. */
  isolate<T>(task: () => T): T {
    const earlier = this.#pending;
    for (const updates of earlier) for (const update of updates) update.postpone();
    this.#pending = nothingPending();
    this.isIsolated = true;
    try {
      const result = task();
      this.flush();
      return result;
    } finally {
      const left = this.#pending;
      this.#pending = earlier;
      this.isIsolated = false;
      for (const updates of left) for (const update of updates) this.add(update);
    }
  }

  #take(phase: Phase): Update[] {
    const updates = [...this.#pending[phase]];
    if (updates.length) this.#pending[phase].clear();
    return updates.sort((a, b) => (a.rank ?? 0) - (b.rank ?? 0));
  }
}

export function endlessUpdate(): BusinessError {
  return new BusinessError(
    ErrorCode.EndlessUpdate,
    `Watchers or monitors were still changing what they watch after ${MAX_ROUNDS} rounds, so the update was stopped. ` +
      'Make each of them write only when the value needs to change.',
  );
}
