/** Animates CSS properties from the values that they had before a frame. Each property has at most one animation. */

import type { FrameAnimation } from '../../animation/timing.ts';
import type { View } from '../component.ts';
import { endWith, play, supported } from './play.ts';

/** Any other would keep its old value for half of the time, and then jump. */
const CONTINUOUS = new RegExp(
  `^(${[
    '(.+-)?(width|height|color|radius|opacity|size|gap)|(margin|padding)(-.+)?|left|top|right|bottom',
    'translate|scale|rotate|transform(-origin)?|(backdrop-)?filter|(box|text)-shadow|background-position',
    'font-weight|letter-spacing|flex-(grow|shrink|basis)|fill|stroke',
  ].join('|')})$`,
);

interface Track {
  running: Animation;
  /** The element's own value, which the animation is heading for. */
  declared: string;
  serial: number;
  /** The keyframes so far, for the next closure of the same `keyframeAnimateTo` to add to. */
  stops: Keyframe[];
}

const tracks = new WeakMap<Element, Map<string, Track>>();

export const isContinuous = (property: string): boolean => !property.startsWith('-') && CONTINUOUS.test(property);

const declaredOf = (element: HTMLElement, property: string): string => element.style.getPropertyValue(property);

const computedOf = (element: Element, property: string): string => getComputedStyle(element).getPropertyValue(property);

export const hasTracks = (element: Element): boolean => Boolean(tracks.get(element)?.size);

/** Stops the animations that are heading for a value which the element no longer has. */
export function dropOutdated(element: HTMLElement): void {
  for (const [property, { declared }] of tracks.get(element) ?? []) {
    if (declared !== declaredOf(element, property)) drop(element, property);
  }
}

function drop(element: Element, property: string): void {
  tracks.get(element)?.get(property)?.running.cancel();
  tracks.get(element)?.delete(property);
}

/**
 * One property that a frame may change. Reading a style after writing one forces a layout, so each step is taken for
 * all properties before the next: the constructor before the frame, and the methods after it, in their order.
 */
export class PropertyChange {
  readonly #view: View;
  readonly #property: string;
  readonly #animation: FrameAnimation;
  readonly #followsContent: boolean;
  readonly #declared: string;
  readonly #interrupted: Track | undefined;
  /** What showed, even in the middle of another animation. */
  readonly #from: string;
  #to: string | undefined;

  /** `followsContent` is for a size that is not declared, and may change all the same. */
  constructor(view: View, property: string, animation: FrameAnimation, followsContent: boolean) {
    this.#view = view;
    this.#property = property;
    this.#animation = animation;
    this.#followsContent = followsContent;
    this.#declared = declaredOf(view.element, property);
    this.#interrupted = tracks.get(view.element)?.get(property);
    this.#from = computedOf(view.element, property);
  }

  release(): void {
    const declared = declaredOf(this.#view.element, this.#property);
    if (declared === this.#declared && (declared || !this.#followsContent)) return;
    drop(this.#view.element, this.#property);
    this.#to = declared;
  }

  /** `auto` cannot be interpolated, so it is measured. */
  measure(): void {
    if (this.#to === '' || this.#to === 'auto') this.#to = computedOf(this.#view.element, this.#property);
  }

  start(): Animation | undefined {
    const [{ element, signal }, property, to] = [this.#view, this.#property, this.#to];
    const { timing, serial, span = [0, 1] } = this.#animation;
    const earlier = this.#animation.span && this.#interrupted?.serial === serial ? this.#interrupted : undefined;
    const key = property.replace(/-(\w)/g, (_, letter) => letter.toUpperCase());
    const from = earlier?.stops.at(-1)?.[key] ?? this.#from;
    if (!to || !from || [from, to].includes('auto') || (from === to && !earlier)) return undefined;
    const stops = [
      ...(earlier?.stops ?? (span[0] ? [{ offset: 0, [key]: from }] : [])),
      { offset: span[0], [key]: from, easing: supported(timing.easing) },
      { offset: span[1], [key]: to },
    ];
    const keyframes = span[1] < 1 ? [...stops, { offset: 1, [key]: to }] : stops;
    const running = play(element, keyframes, { ...timing, easing: 'linear' });
    // A new animation waits for the next paint. One that is replaced as often as that, under a finger, would never move.
    if (this.#interrupted && !earlier) running.startTime = document.timeline.currentTime;
    const own = tracks.get(element) ?? new Map<string, Track>();
    tracks.set(element, own.set(property, { running, declared: declaredOf(element, property), serial, stops }));
    running.addEventListener('finish', () => own.get(property)?.running === running && own.delete(property));
    endWith(signal, running);
    return running;
  }
}
