import type { Cancel, Clock } from '../../core/base/platform.ts';

const FRAME_MS = 16;
/** What is still stale after these waits for the next frame, so an endless update cannot keep events out. */
const MAX_PASSES = 3;

export interface Rerunnable {
  readonly depth: number;
  rerun(): void;
}

interface FrameWork {
  /** Runs the monitors and computed values that are pending. */
  beforePass(): void;
  afterFrame(): void;
}

/**
 * Reruns stale units once a frame, parents first. Frames come from a timer, since animation frames stop in a hidden
 * tab, and a window that has been idle does not wait for one.
 */
export class Scheduler {
  /** Returns true if it takes a stale unit out of the pass. It then has to `add` that unit again later. */
  holdsBack: ((unit: Rerunnable) => boolean) | undefined;
  readonly #clock: Clock;
  readonly #work: FrameWork;
  /** By depth, so that a change runs down any chain of parameters within one pass. */
  readonly #stale: (Set<Rerunnable> | undefined)[] = [];
  readonly #chores: (() => void)[] = [];
  #cancelFrame: Cancel | undefined;
  #lastFrame = 0;
  #isRunning = false;

  constructor(clock: Clock, work: FrameWork) {
    this.#clock = clock;
    this.#work = work;
  }

  add(unit: Rerunnable): void {
    this.#stale[unit.depth] ??= new Set();
    this.#stale[unit.depth]?.add(unit);
    this.requestFrame();
  }

  afterPass(chore: () => void): void {
    this.#chores.push(chore);
    this.requestFrame();
  }

  requestFrame(): void {
    if (this.#isRunning || this.#cancelFrame) return;
    const wait = Math.min(Math.max(this.#lastFrame + FRAME_MS - this.#clock.now(), 0), FRAME_MS);
    this.#cancelFrame = this.#clock.after(wait, () => this.runFrame());
  }

  /** A frame may be nested in a monitor or a chore of another, but not in UI code. */
  runFrame({ withMonitors = true, mayNest }: { withMonitors?: boolean; mayNest?: boolean } = {}): void {
    if (this.#isRunning && !mayNest) return;
    this.#cancelFrame?.();
    this.#cancelFrame = undefined;
    this.#isRunning = true;
    try {
      for (let pass = 0; pass < MAX_PASSES; pass++) {
        if (withMonitors) this.#work.beforePass();
        this.#runPass();
      }
    } finally {
      this.#isRunning = false;
      this.#lastFrame = this.#clock.now();
      if (this.#chores.length || this.#stale.some(Boolean)) this.requestFrame();
    }
    this.#work.afterFrame();
  }

  #runPass(): void {
    for (const [depth, units = []] of this.#stale.entries()) {
      this.#stale[depth] = undefined;
      for (const unit of units) if (!this.holdsBack?.(unit)) unit.rerun();
    }
    for (const chore of this.#chores.splice(0)) chore();
  }
}
