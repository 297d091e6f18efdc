/** The nodes that the worker makes for an extension or a loop, and that ArkTS cannot name. */

export { BrowserBack } from './browser-back.ts';
export { Cover } from './cover.ts';
export { DateWheels } from './date-wheels.ts';
export { Dialog } from './dialog.ts';
export { Focuser } from './focuser.ts';
export { FrameNode } from './frame-node.ts';
export { MenuPanel } from './menu-panel.ts';
export { MenuTrigger } from './menu-trigger.ts';
export { Month } from './month.ts';
export { More } from './more.ts';
export { Popup } from './popup.ts';
export { Receipt } from './receipt.ts';
export { Sheet } from './sheet.ts';
export { Spacer } from './spacer.ts';
export { Toast, Toasts } from './toast.ts';
export { WindowGauge } from './window-gauge.ts';
