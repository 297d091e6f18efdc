/** What a window with pages adds to its UIContext. */

import { checkFunction } from '../core/base/errors.ts';
import type { Clock } from '../core/base/platform.ts';
import type { Router } from './navigation/router.ts';
import { isResource, type Resource } from './resources/resource.ts';
import type { Scene } from './tree/scene.ts';

const DEFAULT_ANIMATION_MS = 1000;
const MIN_TOAST_MS = 1500;
const MAX_TOAST_MS = 10_000;

export interface AnimateParam {
  duration?: number;
  delay?: number;
  onFinish?(): void;
}

export interface ToastOptions {
  message: string | Resource;
  duration?: number;
}

export interface PageTools {
  getRouter(): Router;
  getPromptAction(): { showToast(options: ToastOptions): void };
  /** The change shows at once, and `onFinish` is called when the animation would have ended. */
  animateTo(options: AnimateParam, change: () => void): void;
  /** One vp is one CSS pixel, and so is one px. */
  vp2px(length: number): number;
  px2vp(length: number): number;
}

export function pageTools({ surface, resources, reporter }: Scene, router: Router, clock: Clock): PageTools {
  const promptAction = {
    showToast({ message, duration = 0 }: ToastOptions): void {
      const text = isResource(message) ? resources.resolve(message) : message;
      surface.send(['toast', String(text), Math.min(Math.max(duration, MIN_TOAST_MS), MAX_TOAST_MS)]);
    },
  };
  return {
    getRouter: () => router,
    getPromptAction: () => promptAction,
    animateTo(options, change) {
      checkFunction(change, 'The second argument of animateTo');
      const { duration = DEFAULT_ANIMATION_MS, delay = 0, onFinish } = options ?? {};
      change();
      if (onFinish) clock.after(delay + duration, () => reporter.guard("animateTo's onFinish", onFinish));
    },
    vp2px: (length) => length,
    px2vp: (length) => length,
  };
}
