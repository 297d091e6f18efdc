/** ArkUI's two ways of describing a gesture: a call in UI code, and a handler class in a `gestureModifier`. */

import { keepAsIs } from '../../core/observe/keep-as-is.ts';
import { Signal } from '../../core/signals/signal.ts';
import { PanDirection } from './enums.ts';
import { Gesture } from './gesture.ts';
import { PAN_DISTANCE } from './protocol.ts';

interface PanOptions {
  fingers?: number;
  direction?: number;
  distance?: number;
  distanceMap?: Map<number, number>;
}

/** Options that can be changed after they have been given to a PanGesture. */
export class PanGestureOptions {
  readonly #values: PanOptions;
  readonly #changes = new Signal();

  constructor(values?: PanOptions) {
    this.#values = { ...values };
    keepAsIs('PanGestureOptions', this);
  }

  /** A unit that calls this runs again when they change. */
  static panOptionsOf(options: PanOptions | PanGestureOptions | undefined): PanOptions {
    if (!(options instanceof PanGestureOptions)) return options ?? {};
    options.#changes.track();
    return options.#values;
  }

  setDirection(direction: number): void {
    this.#change({ direction });
  }

  setDistance(distance: number): void {
    this.#change({ distance });
  }

  setFingers(fingers: number): void {
    this.#change({ fingers });
  }

  getDirection(): number {
    return this.#values.direction ?? PanDirection.All;
  }

  getDistance(): number {
    return this.#values.distance ?? PAN_DISTANCE;
  }

  #change(values: PanOptions): void {
    Object.assign(this.#values, values);
    this.#changes.changed();
  }
}

export class PanGestureHandler extends Gesture {
  constructor(options?: PanOptions | PanGestureOptions) {
    const given = PanGestureOptions.panOptionsOf(options);
    super('Pan', { ...given, distanceMap: Object.fromEntries(given.distanceMap ?? []) });
  }
}

export class TapGestureHandler extends Gesture {
  constructor(options?: object) {
    super('Tap', options);
  }
}

export class LongPressGestureHandler extends Gesture {
  constructor(options?: object) {
    super('LongPress', options);
  }
}

export class PinchGestureHandler extends Gesture {
  constructor(options?: object) {
    super('Pinch', options);
  }
}

export class RotationGestureHandler extends Gesture {
  constructor(options?: object) {
    super('Rotation', options);
  }
}

export class SwipeGestureHandler extends Gesture {
  constructor(options?: object) {
    super('Swipe', options);
  }
}

export class GestureGroupHandler extends Gesture {
  constructor(options?: { mode: number; gestures: unknown[] }) {
    super('GestureGroup', { mode: options?.mode }, options?.gestures);
  }
}

export const PanGesture = (options?: PanOptions | PanGestureOptions): Gesture => new PanGestureHandler(options);
export const TapGesture = (options?: object): Gesture => new TapGestureHandler(options);
export const LongPressGesture = (options?: object): Gesture => new LongPressGestureHandler(options);
export const PinchGesture = (options?: object): Gesture => new PinchGestureHandler(options);
export const RotationGesture = (options?: object): Gesture => new RotationGestureHandler(options);
export const SwipeGesture = (options?: object): Gesture => new SwipeGestureHandler(options);
export const GestureGroup = (mode: number, ...gestures: unknown[]): Gesture =>
  new GestureGroupHandler({ mode, gestures });
