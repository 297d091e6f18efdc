/** The gestures of fingers that stay where they are. */

import type { Spot } from '../shared/events.ts';
import type { Contact, Phase } from './contact.ts';
import { centreOf, distanceBetween, localPointOf } from './events.ts';
import { Leaf, NEXT_PRESS_MS } from './recognizer.ts';

/** How far a finger may stray during a tap, between two taps, and during a long press. */
const TAP_SLOP = 20;
const NEXT_TAP_SLOP = 60;
const LONG_PRESS_SLOP = 15;
const LONG_PRESS_MS = 500;

export class Tap extends Leaf {
  #count = 0;
  /** The fingers of the latest tap, once there were enough. */
  #pressed: Contact[] = [];
  #lastSpot: Spot | undefined;

  protected hear(phase: Phase, contact: Contact): void {
    if (phase === 'down') this.#press();
    else if (contact.travel > this.option('distanceThreshold', TAP_SLOP)) this.reject();
    else if (phase === 'up' && this.fingers.length === 1) this.#lift();
  }

  protected begin(): void {
    this.tell('onAction', this.#pressed);
  }

  protected override details(): object {
    return { tapLocation: localPointOf(this.setup.element as HTMLElement, centreOf(this.#pressed)) };
  }

  #press(): void {
    this.stopTimer();
    this.#pressed = this.hasItsFingers ? [...this.fingers] : [];
  }

  #lift(): void {
    const spot = centreOf(this.#pressed);
    if (!this.#pressed.length || (this.#count && distanceBetween(spot, this.#lastSpot ?? spot) > NEXT_TAP_SLOP)) {
      this.reject();
    } else if (++this.#count >= Math.trunc(this.option('count', 1))) {
      [this.state, this.#count] = ['ready', 0];
    } else {
      [this.state, this.#lastSpot] = ['pending', spot];
      this.after(NEXT_PRESS_MS, () => this.reject());
    }
  }
}

export class LongPress extends Leaf {
  override readonly handsOver = true;
  #isRepeat = false;

  protected hear(phase: Phase, contact: Contact): void {
    if (phase === 'up') {
      if (this.state !== 'active' || this.fingers.length <= this.fingersNeeded) this.stopTimer();
      this.endIfLetGo();
    } else if (this.state === 'active') return;
    else if (contact.travel > this.option('allowableMovement', LONG_PRESS_SLOP)) this.reject();
    else if (!this.hasItsFingers) this.stopTimer();
    else if (phase === 'down') {
      this.#wait(() => {
        this.state = 'ready';
      });
    }
  }

  protected begin(): void {
    // It may have had to wait for a gesture before it until the finger was lifted.
    if (this.fingers.length) this.state = 'active';
    this.#act(false);
  }

  protected override details(): object {
    return { repeat: this.#isRepeat };
  }

  #act(isRepeat: boolean): void {
    this.#isRepeat = isRepeat;
    this.tell('onAction');
    if (this.setup.given.repeat === true && this.state === 'active') this.#wait(() => this.#act(true));
  }

  #wait(run: () => void): void {
    this.after(this.option('duration', LONG_PRESS_MS), run);
  }
}
