import type { Cancel, Clock } from '../../core/base/platform.ts';

interface Timer {
  due: number;
  /** Unset once it has fired or been cancelled. */
  callback: (() => void) | undefined;
}

/** Time that passes only when it is told to, in whole milliseconds as `Date.now` counts them. */
export class SimulatedClock implements Clock {
  onTimerSet: (() => void) | undefined;
  #now = Date.UTC(2026, 0);
  /** Soonest first, and of those that are due together the oldest. */
  readonly #timers: Timer[] = [];

  now(): number {
    return this.#now;
  }

  after(ms: number, callback: () => void): Cancel {
    const timer: Timer = { due: this.#now + Math.ceil(ms), callback };
    this.#timers.splice(this.#countDueBy(timer.due), 0, timer);
    this.onTimerSet?.();
    return () => {
      timer.callback = undefined;
    };
  }

  /** Moves on to the next timer and fires it. Returns false if there is none. */
  fireNext(): boolean {
    for (let timer = this.#timers.shift(); timer; timer = this.#timers.shift()) {
      if (!timer.callback) continue;
      this.#now = Math.max(this.#now, timer.due);
      timer.callback();
      return true;
    }
    return false;
  }

  /** Jumps ahead, and fires the timers that were already set and have fallen due. */
  advance(ms: number): void {
    this.#now += ms;
    for (const timer of this.#timers.splice(0, this.#countDueBy(this.#now))) timer.callback?.();
  }

  #countDueBy(time: number): number {
    let [low, high] = [0, this.#timers.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.#timers[middle].due <= time) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
