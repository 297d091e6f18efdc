/** The gestures that compare the figure which the fingers make with the one that they began with. */

import type { Phase } from './contact.ts';
import { centreOf, distanceBetween, localPointOf } from './events.ts';
import { Leaf } from './recognizer.ts';

const MAX_FINGERS = 5;
const PINCH_DISTANCE = 5;
const ROTATION_DEGREES = 1;

abstract class Figure extends Leaf {
  /** The measure at the start, and now. */
  protected first = 0;
  protected now = 0;
  /** Whether the fingers have changed, so that the next move has to be measured afresh. */
  #isStale = false;

  override get fingersNeeded(): number {
    const count = super.fingersNeeded;
    return count >= 2 && count <= MAX_FINGERS ? count : 2;
  }

  protected hear(phase: Phase): void {
    if (phase === 'up') {
      this.endIfLetGo();
      this.#isStale = true;
    } else if (!this.hasItsFingers) return;
    else if (this.#isStale || (phase === 'down' && this.state !== 'active')) this.#restart();
    else if (phase === 'move') {
      this.now = this.measure();
      if (this.state === 'active') this.tell('onActionUpdate');
      else if (this.isFarEnough()) this.state = 'ready';
    }
  }

  protected begin(): void {
    this.state = 'active';
    this.tell('onActionStart');
    this.tell('onActionUpdate');
    if (this.fingers.length < this.fingersNeeded) this.endIfLetGo();
  }

  protected abstract measure(): number;

  protected abstract isFarEnough(): boolean;

  /** What `first` has to be for the gesture to stay as it is, when other fingers give the measure `now`. */
  protected abstract firstFor(now: number): number;

  #restart(): void {
    const now = this.measure();
    [this.first, this.now, this.#isStale] = [this.state === 'active' ? this.firstFor(now) : now, now, false];
  }
}

export class Pinch extends Figure {
  /** For two fingers, the distance between them. */
  protected measure(): number {
    const fingers = this.fingers.slice(0, this.fingersNeeded);
    const centre = centreOf(fingers);
    const radii = fingers.reduce((sum, finger) => sum + distanceBetween(finger, centre), 0);
    return Math.max((2 * radii) / fingers.length, 1);
  }

  protected isFarEnough(): boolean {
    return Math.abs(this.now - this.first) >= this.option('distance', PINCH_DISTANCE);
  }

  protected firstFor(now: number): number {
    return (now * this.first) / this.now;
  }

  protected override details(): object {
    const centre = centreOf(this.fingers.slice(0, this.fingersNeeded));
    const { x, y } = localPointOf(this.setup.element as HTMLElement, centre);
    return { scale: this.now / this.first, pinchCenterX: x, pinchCenterY: y };
  }
}

export class Rotation extends Figure {
  /** Clockwise, from -180 to 180. */
  get #angle(): number {
    const turned = this.now - this.first;
    return turned - 360 * Math.round(turned / 360);
  }

  protected measure(): number {
    const [a, b] = this.fingers;
    return (Math.atan2(b.clientY - a.clientY, b.clientX - a.clientX) * 180) / Math.PI;
  }

  protected isFarEnough(): boolean {
    const least = this.option('angle', ROTATION_DEGREES);
    return Math.abs(this.#angle) >= (least > 360 ? ROTATION_DEGREES : least);
  }

  protected firstFor(now: number): number {
    return now - this.#angle;
  }

  protected override details(): object {
    return { angle: this.#angle };
  }
}
