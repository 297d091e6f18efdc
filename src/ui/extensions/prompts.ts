import type { Cancel } from '../../core/base/platform.ts';
import type { Pages } from '../pages.ts';
import type { Resource } from '../resources/resource.ts';
import { Element } from '../tree/element.ts';

const MIN_TOAST_MS = 1500;
const MAX_TOAST_MS = 10_000;

export interface ToastOptions {
  message: string | Resource;
  duration?: number;
}

export interface PromptTools {
  getPromptAction(): { showToast(options: ToastOptions): void };
}

/** A window shows one toast at a time, as a device does. */
export function addPrompts({ scene, overlay, timers }: Pages): void {
  const toasts = new Element(overlay, 'Toasts').mount().draw();
  let cancelHiding: Cancel | undefined;
  const hide = (): void => {
    cancelHiding?.();
    for (const toast of toasts.children) toast.destroy();
    toasts.setChildren([]);
  };
  const promptAction = {
    showToast({ message, duration = 0 }: ToastOptions): void {
      hide();
      const toast = new Element(toasts, 'Toast').mount();
      const text = scene.resources?.isResource(message) ? scene.resources.resolve(message) : message;
      toast.draw(toast.translate({ args: [String(text)] }));
      cancelHiding = timers.after(Math.min(Math.max(duration, MIN_TOAST_MS), MAX_TOAST_MS), hide);
    },
  };
  Object.assign(scene.uiContext, { getPromptAction: () => promptAction } satisfies PromptTools);
}
