import type { Frame } from '../protocol.ts';
import type { Rerunnable, Scheduler } from '../tree/scheduler.ts';
import { isInUiCode } from '../tree/view.ts';
import type { FrameAnimation } from './timing.ts';

let closuresUnderWay = 0;

/** An `animateTo` draws its frames in the middle of a handler. This is for a chore that has to wait for the rest. */
export function afterHandler(scheduler: Scheduler, chore: () => void): void {
  scheduler.afterPass(() => (closuresUnderWay ? queueMicrotask(() => scheduler.afterPass(chore)) : chore()));
}

/** Gives what a closure changes a frame to itself, so that the page animates that and nothing else. */
export class AnimatedClosures {
  readonly #scheduler: Scheduler;
  /** That of the innermost closure that is running. */
  #current: FrameAnimation | undefined;

  constructor(scheduler: Scheduler) {
    this.#scheduler = scheduler;
  }

  /** Call this with each frame that is about to be sent. */
  label(frame: Frame): void {
    if (this.#current) frame.animation = this.#current;
  }

  run(animation: FrameAnimation, change: () => void): void {
    if (isInUiCode()) {
      this.#runAndDrawLater(animation, change);
      return;
    }
    const outer = this.#current;
    closuresUnderWay++;
    try {
      this.#scheduler.runFrame({ mayNest: true });
      this.#current = animation;
      change();
      this.#scheduler.runFrame({ mayNest: true });
    } finally {
      this.#current = outer;
      closuresUnderWay--;
    }
  }

  /** No frame can be drawn in the middle of a build, so the units that the closure makes stale are set aside. */
  #runAndDrawLater(animation: FrameAnimation, change: () => void): void {
    const scheduler = this.#scheduler;
    const { add } = scheduler;
    const stale: Rerunnable[] = [];
    const release = (): void => {
      for (const unit of stale) scheduler.add(unit);
    };
    scheduler.add = (unit) => void stale.push(unit);
    try {
      change();
    } finally {
      scheduler.add = add;
      if (stale.length) scheduler.afterPass(() => (isInUiCode() ? release() : this.run(animation, release)));
    }
  }
}
