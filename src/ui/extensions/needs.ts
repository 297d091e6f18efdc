/** When a site needs each extension of `index.ts`. Only the compiler reads this, so no site ships it. */

export interface ExtensionEntry {
  /** The app reaches an extension through members of objects, so a site gets it if its code has one of these words. */
  words: string[];
  /** The nodes that it draws, and the groups of attributes that it sets. */
  draws?: string[];
  /** What it adds to the exports of the kits, as in `UIUtils.getLifecycle`. */
  members?: string[];
}

const PROMPT_DIALOG_WORDS = [
  ...['showDialog', 'showActionMenu', 'openCustomDialog', 'openCustomDialogWithController', 'presentCustomDialog'],
  ...['updateCustomDialog', 'closeCustomDialog'],
];
/** The words of all that opens a dialog. */
const DIALOG_WORDS = [
  ...PROMPT_DIALOG_WORDS,
  'CustomDialogController',
  'AlertDialog',
  'ActionSheet',
  'showAlertDialog',
  'showActionSheet',
  'DatePickerDialog',
  'showDatePickerDialog',
  'TimePickerDialog',
  'showTimePickerDialog',
  'TextPickerDialog',
  'showTextPickerDialog',
  'CalendarPickerDialog',
];
/** The words of all that opens over the pages, and that Back closes. */
const LAYER_WORDS = [
  ...['bindSheet', 'bindContentCover', 'bindPopup', 'bindMenu', 'bindContextMenu'],
  ...['openBindSheet', 'openPopup', 'openMenu'],
  ...DIALOG_WORDS,
];

/** In the order in which they are added to a window. */
export const extensions: Record<string, ExtensionEntry> = {
  withResources: { words: ['$r', '$rawfile', 'resourceManager'] },
  addResourceManager: { words: ['resourceManager'] },
  addRouter: { words: ['getRouter', 'router', 'Navigator'] },
  addPrompts: { words: ['getPromptAction', 'promptAction', 'prompt'], draws: ['Toasts', 'Toast'] },
  addAnimation: {
    words: ['animateTo', 'animateToImmediately', 'keyframeAnimateTo', 'animation', 'transition'],
    draws: ['animation'],
  },
  addBrowserBack: {
    words: [
      'Navigation',
      'Navigator',
      'getRouter',
      'router',
      'onBackPress',
      'startAbility',
      'startAbilityForResult',
      ...LAYER_WORDS,
    ],
    draws: ['BrowserBack'],
  },
  addLayers: { words: DIALOG_WORDS, draws: ['Dialog'] },
  addAlerts: { words: ['showAlertDialog', 'showActionSheet'] },
  addFocus: { words: ['focusControl', 'getFocusController'], draws: ['Focuser'] },
  addDatePickerDialog: { words: ['DatePickerDialog', 'showDatePickerDialog'], draws: ['DateWheels'] },
  addTimePickerDialog: { words: ['TimePickerDialog', 'showTimePickerDialog'], draws: ['TimePicker'] },
  addTextPickerDialog: { words: ['TextPickerDialog', 'showTextPickerDialog'], draws: ['TextPicker'] },
  addCalendarPickerDialog: { words: ['CalendarPickerDialog'], draws: ['Month'] },
  addPromptDialogs: { words: PROMPT_DIALOG_WORDS },
  addSheets: { words: ['bindSheet'], draws: ['Sheet'] },
  addCovers: { words: ['bindContentCover'], draws: ['Cover'] },
  addPopups: { words: ['bindPopup'], draws: ['Popup'] },
  addMenus: { words: ['bindMenu', 'bindContextMenu'], draws: ['MenuPanel', 'MenuTrigger'] },
  addContextMenuController: { words: ['getContextMenuController'] },
  addContentSheets: { words: ['openBindSheet'], draws: ['Sheet'] },
  addContentPopups: { words: ['openPopup'], draws: ['Popup'] },
  addContentMenus: { words: ['openMenu'], draws: ['MenuPanel'] },
  addUnits: { words: ['vp2px', 'px2vp'] },
  addEnvironment: { words: ['declareEnv'], draws: ['WindowGauge'] },
  addReceipts: { words: ['declareReusable'], draws: ['Receipt'] },
  addGetLifecycle: { words: ['getLifecycle'], members: ['UIUtils.getLifecycle'] },
  addBuilderNodes: {
    words: [
      'BuilderNode',
      'ReactiveBuilderNode',
      'ComponentContent',
      'ReactiveComponentContent',
      'FrameNode',
      'NodeController',
      'typeNode',
    ],
    draws: ['FrameNode', 'area', 'pointer'],
  },
  addCrossing: { words: ['enableProvideConsumeCrossing'] },
  addTrackCheck: { words: ['Track'] },
};
