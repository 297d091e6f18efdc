import { PanDirection } from '../../gestures/enums.ts';
import { PAN_DISTANCE } from '../../gestures/protocol.ts';
import { number, options, pick } from '../values.ts';
import type { Contact, Phase } from './contact.ts';
import { toolOf } from './events.ts';
import { Motion } from './motion.ts';
import { Leaf } from './recognizer.ts';

export interface PanDetails {
  offsetX: number;
  offsetY: number;
  velocityX: number;
  velocityY: number;
  velocity: number;
}

/** It measures in the window, so a component that moves with the finger does not disturb it. */
export class Pan extends Leaf {
  #motion = new Motion();

  protected hear(phase: Phase, contact: Contact): void {
    if (phase === 'down' && this.state !== 'active') this.#motion = new Motion();
    const share = phase === 'move' ? 1 / this.fingers.length : 0;
    this.#motion.add(contact.dx * share, contact.dy * share, contact.event.timeStamp);
    if (phase === 'up') this.endIfLetGo();
    else if (phase !== 'move') return;
    else if (this.state === 'active') this.tell('onActionUpdate');
    else if (this.hasItsFingers && this.#hasPanned(contact)) this.state = 'ready';
  }

  protected begin(): void {
    this.state = 'active';
    this.tell('onActionStart');
    this.tell('onActionUpdate');
    // It may have had to wait for a gesture before it until the finger was lifted.
    if (!this.fingers.length) this.endIfLetGo();
  }

  protected override details(): PanDetails {
    const { x, y, velocity } = this.#motion;
    const [velocityX, velocityY] = velocity;
    return { offsetX: x, offsetY: y, velocityX, velocityY, velocity: Math.hypot(...velocity) };
  }

  #hasPanned(contact: Contact): boolean {
    const { direction, distance, distanceMap } = this.setup.given;
    const least = number(pick(options(distanceMap), toolOf(contact.down)) ?? distance) ?? -1;
    const isItsWay = (this.#motion.direction & (number(direction) ?? PanDirection.All)) !== 0;
    return isItsWay && this.#motion.distance >= (least < 0 ? PAN_DISTANCE : least);
  }
}
