import { PanDirection, SwipeDirection } from '../../gestures/enums.ts';
import { pick } from '../values.ts';
import type { Contact, Phase } from './contact.ts';
import { Motion } from './motion.ts';
import { Leaf } from './recognizer.ts';

/** In vp a second. */
const LEAST_SPEED = 100;
/** A tap that slips is as fast as a swipe. */
const LEAST_DISTANCE = 15;

const DIRECTIONS = {
  [SwipeDirection.None]: PanDirection.None,
  [SwipeDirection.Horizontal]: PanDirection.Horizontal,
  [SwipeDirection.Vertical]: PanDirection.Vertical,
};

/** It is judged when the first finger is lifted, by the speed of the whole stroke. */
export class Swipe extends Leaf {
  #motion = new Motion();
  #start = 0;
  #speed = 0;
  #swiped: Contact[] = [];

  protected hear(phase: Phase, { dx, dy, event: { timeStamp } }: Contact): void {
    const count = this.fingers.length;
    if (phase === 'move') {
      this.#motion.add(dx / count, dy / count, timeStamp);
      return;
    }
    const { distance, direction } = this.#motion;
    if (phase === 'up' && this.hasItsFingers && distance >= LEAST_DISTANCE) {
      [this.#speed, this.#swiped] = [(distance * 1000) / Math.max(timeStamp - this.#start, 1), [...this.fingers]];
      const isItsWay = direction & (pick(DIRECTIONS, this.setup.given.direction) ?? PanDirection.All);
      if (isItsWay && this.#speed >= this.option('speed', LEAST_SPEED)) this.state = 'ready';
    }
    if (this.state !== 'ready') [this.#motion, this.#start] = [new Motion(), timeStamp];
  }

  protected begin(): void {
    this.tell('onAction', this.#swiped);
    this.#motion = new Motion();
  }

  protected override details(): object {
    return { speed: this.#speed, angle: (Math.atan2(this.#motion.y, this.#motion.x) * 180) / Math.PI };
  }
}
