/** Every extension of a window. `needs.ts` says when a site gets which. */

export { addCrossing } from '../builder-nodes/crossing.ts';
export { addBuilderNodes } from '../builder-nodes/scenes.ts';
export { addTrackCheck } from '../diagnostics/track-check.ts';
export { addAlerts } from '../dialogs/alerts.ts';
export { addLayers } from '../dialogs/layer.ts';
export { addContentMenus, addContextMenuController, addMenus } from '../dialogs/menus.ts';
export { addContentPopups, addPopups } from '../dialogs/popups.ts';
export { addPromptDialogs } from '../dialogs/prompt-dialogs.ts';
export { addContentSheets, addCovers, addSheets } from '../dialogs/sheets.ts';
export { addEnvironment } from '../environment/window-environment.ts';
export { addGetLifecycle } from '../lifecycle/lifecycle.ts';
export {
  addCalendarPickerDialog,
  addDatePickerDialog,
  addTextPickerDialog,
  addTimePickerDialog,
} from '../pickers/dialogs.ts';
export { addReceipts } from '../reuse/receipts.ts';
export { addAnimation } from './animation.ts';
export { addBrowserBack } from './browser-back.ts';
export { addFocus } from './focus.ts';
export { addPrompts } from './prompts.ts';
export { addResourceManager, withResources } from './resources.ts';
export { addRouter } from './router.ts';
export { addUnits } from './units.ts';
