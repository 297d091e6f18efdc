import { checkFunction } from '../../core/base/errors.ts';
import type { Pages } from '../pages.ts';

const DEFAULT_ANIMATION_MS = 1000;

export interface AnimateParam {
  duration?: number;
  delay?: number;
  onFinish?(): void;
}

export interface AnimationTools {
  /** The change shows at once, and `onFinish` is called when the animation would have ended. */
  animateTo(options: AnimateParam, change: () => void): void;
}

export function addAnimation({ scene, timers }: Pages): void {
  const tools: AnimationTools = {
    animateTo(options, change) {
      checkFunction(change, 'The second argument of animateTo');
      const { duration = DEFAULT_ANIMATION_MS, delay = 0, onFinish } = options ?? {};
      change();
      if (onFinish) timers.after(delay + duration, () => scene.reporter.guard("animateTo's onFinish", onFinish));
    },
  };
  Object.assign(scene.uiContext, tools);
}
