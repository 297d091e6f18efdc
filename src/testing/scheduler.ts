import type { SimulatedClock } from './browser/clock.ts';
import type { Courier, Lane, Task, Thread } from './browser/thread.ts';
import type { Disturbance, Schedule } from './schedule.ts';

/** Hears of a delay as it starts, and carries out a fault just before its event happens in `thread`. */
type Disturb = (disturbance: Disturbance, lane: Lane, thread: Thread) => void;

/** Puts each event on the clock, as the schedule says. None overtakes another of its lane. */
export class Scheduler implements Courier {
  /** How many events have been posted and have yet to happen. */
  underWay = 0;
  readonly #clock: SimulatedClock;
  readonly #schedule: Schedule;
  readonly #disturb: Disturb;
  readonly #lanes = new Map<string, { count: number; lastDue: number }>();

  constructor(clock: SimulatedClock, schedule: Schedule, disturb: Disturb) {
    this.#clock = clock;
    this.#schedule = schedule;
    this.#disturb = disturb;
  }

  post(lane: Lane, thread: Thread, task: Task): void {
    const state = this.#lanes.get(lane.name) ?? { count: 0, lastDue: 0 };
    const disturbance = this.#schedule.at(lane, ++state.count);
    const now = this.#clock.now();
    const usualMs = lane.kind === 'timer' ? 0 : 1;
    state.lastDue = Math.max(state.lastDue, now + usualMs + (disturbance?.kind === 'delay' ? disturbance.ms : 0));
    this.#lanes.set(lane.name, state);
    if (disturbance?.kind === 'delay') this.#disturb(disturbance, lane, thread);
    this.after(state.lastDue - now, () => {
      if (disturbance && disturbance.kind !== 'delay') this.#disturb(disturbance, lane, thread);
      thread.run(task);
    });
  }

  /** For an event that nothing disturbs. */
  after(ms: number, task: Task): void {
    this.underWay++;
    this.#clock.after(ms, () => {
      this.underWay--;
      task();
    });
  }
}
