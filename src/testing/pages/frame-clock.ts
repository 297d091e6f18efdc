import { type Cancel, type Clock, systemClock } from '../../core/base/platform.ts';

/** After so many frames that each asked for the next, the page counts as never coming to rest. */
const MAX_CHAIN = 100;

/**
 * Gives frames in microtasks, so that they need no waiting and still come under fake timers. A page that never comes
 * to rest gets them from a timer again, or nothing else would ever run.
 */
export class FrameClock implements Clock {
  #chain = 0;
  #isInFrame = false;

  now(): number {
    return systemClock.now();
  }

  after(ms: number, frame: () => void): Cancel {
    this.#chain = this.#isInFrame ? this.#chain + 1 : 0;
    if (this.#chain > MAX_CHAIN) return systemClock.after(ms, () => this.#run(frame));
    let isCancelled = false;
    Promise.resolve().then(() => isCancelled || this.#run(frame));
    return () => {
      isCancelled = true;
    };
  }

  #run(frame: () => void): void {
    this.#isInFrame = true;
    try {
      frame();
    } finally {
      this.#isInFrame = false;
    }
  }
}
