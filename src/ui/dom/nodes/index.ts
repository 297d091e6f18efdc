/** The nodes that the worker makes for an extension or a loop, and that ArkTS cannot name. */

export { More } from './more.ts';
export { Toast, Toasts } from './toast.ts';
