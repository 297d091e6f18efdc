import type { Input } from '../protocol.ts';
import type { Scene } from './scene.ts';

/** The events by which the user asks for something to be done. */
const ACTIONS = ['onClick', 'onSubmit'];

/** Hands what a window sends to the views that it is for. */
export class Inputs {
  readonly #scene: Scene;
  readonly #back: () => void;
  #followsAction = false;

  constructor(scene: Scene, back: () => void) {
    this.#scene = scene;
    this.#back = back;
  }

  receive(input: Input): void {
    const { surface, scheduler } = this.#scene;
    // Inputs queue up while the worker is busy. A second click must still find the @Param that the first has changed.
    const isAction = input[0] === 'back' || ACTIONS.includes(input[2]);
    if (isAction || this.#followsAction) scheduler.runFrame();
    this.#followsAction = isAction;
    surface.heard++;
    if (input[0] === 'event') surface.find(input[1])?.handle(input[2], input[3]);
    else this.#back();
  }
}
