import type { Clock } from '../../core/base/platform.ts';
import type { Attributes, Frame, NodeId } from '../protocol.ts';
import { Element } from '../tree/element.ts';
import type { Surface } from '../tree/surface.ts';
import type { Coverage } from './attributes.ts';
import { endOf, timingOf } from './timing.ts';
import { isVisible, timedParts } from './transitions.ts';

/**
 * Calls the `onFinish` of the attributes `animation` and `transition`. It goes by the clock and not by the page, so
 * that each comes once, even if the node has gone or the page plays nothing.
 */
export class Finishes {
  readonly #surface: Surface;
  readonly #timers: Clock;
  /** Those whose `transition` has a callback. The surface has forgotten an element by when its removal is sent. */
  readonly #watched = new Map<NodeId, { element: Element; isShown: boolean }>();

  constructor(surface: Surface, timers: Clock) {
    this.#surface = surface;
    this.#timers = timers;
  }

  /** Call this with each frame that is about to be sent. */
  follow(frame: Frame): void {
    for (const patch of frame.patches) {
      if (patch[0] === 'remove') for (const id of patch[1]) this.#transit(id, false, frame);
      if (patch[0] !== 'create' && patch[0] !== 'update') continue;
      const element = this.#surface.find(patch[1]);
      if (!(element instanceof Element) || !element.attributes) continue;
      const { animation, transition, visibility } = element.attributes;
      if (animation && patch[0] === 'update') this.#animate(element, animation, Object.keys(patch[2]));
      if (!Object(transition?.[1]).$event) continue;
      const isShown = isVisible(visibility?.[0]);
      if (!this.#watched.has(element.id)) {
        this.#watched.set(element.id, { element, isShown: isShown && patch[0] === 'update' });
      }
      this.#transit(element.id, isShown, frame);
    }
  }

  #animate(element: Element, coverages: Attributes[string], changed: string[]): void {
    for (const { covers, param } of coverages as Coverage[]) {
      const event = Object(param).onFinish?.$event;
      if (!event || !covers?.some((name) => changed.includes(name))) continue;
      this.#after(endOf(timingOf(param)), () => element.emit(event));
    }
  }

  #transit(id: NodeId, isShown: boolean, { animation }: Frame): void {
    const watched = this.#watched.get(id);
    if (!watched) return;
    const { element } = watched;
    if (element.isDestroyed) this.#watched.delete(id);
    if (watched.isShown === isShown) return;
    watched.isShown = isShown;
    const args = element.attributes?.transition ?? [];
    const ends = timedParts(args, isShown, animation).map(([, timing]) => endOf(timing));
    if (ends.length) this.#after(Math.max(...ends), () => element.emit(Object(args[1]).$event, isShown));
  }

  #after(ms: number, callback: () => void): void {
    if (Number.isFinite(ms)) this.#timers.after(ms, callback);
  }
}
