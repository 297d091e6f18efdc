import { nextTick } from 'node:process';
import { clearTimeout, setImmediate, setTimeout } from 'node:timers';
import { ErrorCode, someOf } from '../core/base/errors.ts';
import type { Context } from '../core/binding/context.ts';
import type { Run } from './actor.ts';
import type { Calls } from './calls.ts';
import { Director } from './director.ts';
import { openScope } from './globals.ts';
import type { Settings } from './options.ts';
import { RestMarkingCalls } from './rest-marking-calls.ts';
import type { Schedule } from './schedule.ts';
import { STREAMS, seeded } from './seeded.ts';
import type { Timeline } from './timeline.ts';
import type { Simulation } from './types.ts';
import { World } from './world.ts';

// Taken now, since a test's fake timers replace those of the module too.
const real = { nextTick, setImmediate, setTimeout, clearTimeout };

/** How long a scenario may wait for something that is not simulated, such as an `import()`. */
const REAL_WAIT_MS = 3000;
/** The event loop gets a turn this often, so that I/O and the test runner's timeout go on working. */
const STEPS_PER_TURN = 512;
/** For calls that were not awaited, and for the timeline of the writes that were under way at a failure. */
const STEPS_AFTER_END = 1000;
const LOAD_WAIT_MS = 30_000;
const READS_PER_STEP = 20;
const SETTLED = Promise.resolve();

export interface Exploration {
  scenario(sim: Simulation): unknown;
  settings: Settings;
  outside: Context;
}

interface PlayOptions {
  seed: number;
  schedule: Schedule;
  timeline?: Timeline;
  /** A replay knows how often a wait for real work has paid, and need not sit through the one that did not. */
  realWaits?: number;
}

export interface Outcome {
  failure: { error: unknown } | undefined;
  /** What the run has cost, in steps. */
  effort: number;
  realWaits: number;
}

/** Plays the scenario once, from an empty app. Each step is one event, with all the microtasks that follow from it. */
export class Play implements Run {
  readonly world: World;
  readonly calls: Calls;
  readonly #exploration: Exploration;
  readonly #director: Director;
  readonly #maxRealWaits: number;
  readonly #outcome: Outcome = { failure: undefined, effort: 0, realWaits: 0 };
  readonly #unhandled: Map<unknown, unknown>;
  #steps = 0;
  #holds = 0;
  #readsInStep = 0;
  #hasReturned = false;
  #wake: (() => void) | undefined;

  constructor(exploration: Exploration, { seed, schedule, timeline, realWaits = Infinity }: PlayOptions) {
    this.#exploration = exploration;
    this.#maxRealWaits = realWaits;
    this.world = new World(schedule, exploration.settings.faults, timeline);
    this.calls = new RestMarkingCalls(this.world);
    this.world.outside.context = exploration.outside;
    this.world.app.clock.onTimerSet = () => this.#wake?.();
    this.#director = new Director(this, exploration.settings);
    const random = seeded(seed, STREAMS.mathRandom);
    this.#unhandled = openScope(this.world.app, { random, onCall: this.countRead, locks: this.world.locks }).unhandled;
  }

  async toEnd(): Promise<Outcome> {
    const { scenario } = this.#exploration;
    const returned = (): void => {
      this.#hasReturned = true;
      this.#wake?.();
    };
    this.world.outside.enter(async () => scenario(this.#director.sim)).then(returned, (error) => this.fail(error));
    do {
      await this.#stepWhile(() => !this.#isOver && !this.#holds);
      if (!this.#isOver) await this.#waitForRealWork();
    } while (!this.#isOver);
    await this.#windDown();
    return { ...this.#outcome, effort: this.#outcome.effort + this.#steps };
  }

  fail(error: unknown): void {
    this.#outcome.failure ??= { error };
    this.#wake?.();
  }

  holdFor<T>(work: Promise<T>): Promise<T> {
    this.#holds++;
    return work.finally(() => {
      this.#holds--;
      this.#wake?.();
    });
  }

  readonly countRead = (): void => {
    const limit = READS_PER_STEP * this.#exploration.settings.maxSteps;
    this.#outcome.effort += 1 / READS_PER_STEP;
    if (++this.#readsInStep <= limit) return;
    const error = new Error(
      'The scenario can never finish: a context keeps reading its stores without letting a message in. ' +
        'To wait for a change, use watch, or await synced() in the loop. If it only reads a lot, raise maxSteps.',
    );
    this.fail(error);
    throw error;
  };

  get #isOver(): boolean {
    return this.#hasReturned || this.#outcome.failure !== undefined;
  }

  async #windDown(): Promise<void> {
    const { world, calls } = this;
    const lastStep = Math.min(this.#steps + STEPS_AFTER_END, this.#exploration.settings.maxSteps);
    await this.#stepWhile(() => this.#steps < lastStep && !this.#outcome.failure && calls.unfinished.length > 0);
    // Node finds unhandled rejections only between turns.
    await new Promise(real.setImmediate);
    for (const error of this.#unhandled.values()) {
      // A kill or a restart may leave such calls behind, and that is what the scenario has asked for.
      if (Object(error).code !== ErrorCode.AbilityGone) this.fail(error);
    }
    world.timeline?.close();
    if (world.timeline) await this.#stepWhile(() => this.#steps < lastStep && !world.isSettled);
    calls.isClosed = true;
  }

  /** With callbacks, since under AsyncLocalStorage a promise for each step would be a good part of the cost. */
  #stepWhile(isWanted: () => boolean): Promise<void> {
    return new Promise((resolve) => {
      const step = (): void => (isWanted() && this.#step() ? next() : resolve());
      // Node runs a tick that a microtask has asked for only when no microtask is left.
      const afterMicrotasks = (): void => real.nextTick(step);
      const next = (): void => {
        if ((this.#steps + 1) % STEPS_PER_TURN === 0) real.setImmediate(step);
        else SETTLED.then(afterMicrotasks);
      };
      next();
    });
  }

  /** Returns false if there is nothing left to happen. */
  #step(): boolean {
    const { maxSteps } = this.#exploration.settings;
    this.#readsInStep = 0;
    try {
      if (++this.#steps <= maxSteps) return this.#director.answerIfSettled() || this.world.app.clock.fireNext();
      const remedy = 'Look for a loop or a timer that never ends, or raise maxSteps.';
      this.fail(this.#endless(`has not finished in ${maxSteps} steps`, remedy));
    } catch (error) {
      this.fail(error);
    }
    return true;
  }

  async #waitForRealWork(): Promise<void> {
    const isHeld = this.#holds > 0;
    const realWaitMs = this.#outcome.realWaits < this.#maxRealWaits ? REAL_WAIT_MS : 0;
    const hasWoken = await new Promise<boolean>((resolve) => {
      const timer = real.setTimeout(resolve, isHeld ? LOAD_WAIT_MS : realWaitMs, false);
      this.#wake = () => {
        real.clearTimeout(timer);
        resolve(true);
      };
    });
    this.#wake = undefined;
    if (hasWoken) {
      if (!isHeld) this.#outcome.realWaits++;
    } else if (isHeld) {
      this.fail(this.#endless('cannot load an ability', "Its module's top level must not await the app."));
    } else {
      const remedy =
        'Look for a promise that nothing settles. ' +
        `Real I/O is given ${REAL_WAIT_MS / 1000} s, so do slow work before explore.`;
      this.fail(this.#endless('can never finish: no message, write or timer is left', remedy));
    }
  }

  #endless(problem: string, remedy: string): Error {
    const awaited = someOf(this.calls.unfinished) || 'a promise of its own';
    const paused = someOf(this.world.heldNames);
    const hint = paused && `It has paused ${paused}, and not called resume(). `;
    // On a line of its own, since a replay is compared by the first, and a simpler schedule may have another holder.
    const waits = someOf(this.world.locks.waits);
    const locks = waits && `\n${waits}.`;
    return new Error(`The scenario ${problem}, and it is still waiting for ${awaited}. ${hint}${remedy}${locks}`);
  }
}
