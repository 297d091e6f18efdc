/** The way into the Web Animations API. */

import type { Timing } from '../../animation/timing.ts';

/** False if the user wants no motion, or if there is no layout, as in the DOM of a unit test. */
export function mayAnimate(within: HTMLElement): boolean {
  return within.offsetWidth > 0 && !matchMedia('(prefers-reduced-motion: reduce)').matches;
}

/** Safari has `linear()` only from 17.2. */
export function supported(easing: string): string {
  return !easing.startsWith('linear(') || CSS.supports('animation-timing-function', 'linear(0, 1)')
    ? easing
    : 'ease-out';
}

/** The first keyframe holds during the delay. After the last the element's own style shows, so it cannot end wrong. */
export function play(
  element: Element,
  keyframes: Keyframe[],
  timing: Timing,
  more?: KeyframeAnimationOptions,
): Animation {
  return element.animate(keyframes, { ...timing, easing: supported(timing.easing), fill: 'backwards', ...more });
}

/** Settles when all have finished or have been cancelled. */
export function allOver(animations: Animation[]): Promise<unknown> {
  return Promise.allSettled(animations.map(({ finished }) => finished));
}

/** An endless animation would keep a removed element alive. */
export function endWith(signal: AbortSignal, animation: Animation): void {
  if (animation.effect?.getTiming().iterations !== Number.POSITIVE_INFINITY) return;
  const cancel = (): void => animation.cancel();
  signal.addEventListener('abort', cancel);
  animation.addEventListener('cancel', () => signal.removeEventListener('abort', cancel));
}
