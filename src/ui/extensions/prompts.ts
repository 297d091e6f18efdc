import { checkObject } from '../../core/base/errors.ts';
import type { Cancel } from '../../core/base/platform.ts';
import type { Pages } from '../pages.ts';
import type { Resource } from '../resources/resource.ts';
import { Element } from '../tree/element.ts';

const MIN_TOAST_MS = 1500;
const MAX_TOAST_MS = 10_000;

/** The window draws it by the other options, such as `bottom`. */
export interface ToastOptions {
  message: string | Resource;
  duration?: number;
}

export interface PromptTools {
  getPromptAction(): Record<string, (...args: never[]) => unknown>;
}

/** A window shows one toast at a time, as a device does. */
export function addPrompts(pages: Pages): void {
  const { scene, overlay, timers } = pages;
  const toasts = new Element(overlay, 'Toasts').mount().draw();
  let cancelHiding: Cancel | undefined;
  let lastId = 0;
  const hide = (): void => {
    cancelHiding?.();
    for (const toast of toasts.children) toast.destroy();
    toasts.setChildren([]);
  };
  const showToast = (options: ToastOptions): void => {
    checkObject(options, 'The argument of showToast', "{ message: 'Saved' }");
    const { message, duration = 0, ...look } = options;
    hide();
    lastId++;
    const toast = new Element(toasts, 'Toast').mount();
    const text = scene.resources?.isResource(message) ? scene.resources.resolve(message) : message;
    toast.draw(toast.translate({ args: Object.keys(look).length ? [String(text), look] : [String(text)] }));
    cancelHiding = timers.after(Math.min(Math.max(duration, MIN_TOAST_MS), MAX_TOAST_MS), hide);
  };
  const promptAction = {
    showToast,
    async openToast(options: ToastOptions): Promise<number> {
      showToast(options);
      return lastId;
    },
    closeToast(id: number): void {
      if (id === lastId) hide();
    },
  };
  Object.assign(promptsOf(pages), promptAction);
}

/** The object that `getPromptAction` gives, for an extension to add its methods to. */
export function promptsOf({ scene }: Pages): object {
  const tools: Partial<PromptTools> = scene.uiContext;
  const prompts = tools.getPromptAction?.() ?? {};
  tools.getPromptAction = () => prompts;
  return prompts;
}
