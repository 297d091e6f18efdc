/** The enums of dialogs, popups, sheets and menus that ArkTS code uses without importing them. */

export const DialogAlignment = {
  Top: 0,
  Center: 1,
  Bottom: 2,
  Default: 3,
  TopStart: 4,
  TopEnd: 5,
  CenterStart: 6,
  CenterEnd: 7,
  BottomStart: 8,
  BottomEnd: 9,
} as const;

export const DialogButtonDirection = { AUTO: 0, HORIZONTAL: 1, VERTICAL: 2 } as const;

export const DialogButtonStyle = { DEFAULT: 0, HIGHLIGHT: 1 } as const;

export const DismissReason = { PRESS_BACK: 0, TOUCH_OUTSIDE: 1, CLOSE_BUTTON: 2, SLIDE_DOWN: 3, SLIDE: 4 } as const;

export const HoverModeAreaType = { TOP_SCREEN: 0, BOTTOM_SCREEN: 1 } as const;

export const KeyboardAvoidMode = { DEFAULT: 0, NONE: 1 } as const;

export const ModalTransition = { DEFAULT: 0, NONE: 1, ALPHA: 2 } as const;

/** These stand where a length can, so they are no numbers. */
export const SheetSize = { MEDIUM: 'MEDIUM', LARGE: 'LARGE', FIT_CONTENT: 'FIT_CONTENT' } as const;

export const SheetType = { BOTTOM: 0, CENTER: 1, POPUP: 2, SIDE: 3, CONTENT_COVER: 4 } as const;

export const SheetMode = { OVERLAY: 0, EMBEDDED: 1 } as const;

export const ScrollSizeMode = { FOLLOW_DETENT: 0, CONTINUOUS: 1 } as const;

export const SheetKeyboardAvoidMode = {
  NONE: 0,
  TRANSLATE_AND_RESIZE: 1,
  RESIZE_ONLY: 2,
  TRANSLATE_AND_SCROLL: 3,
  POPUP_SHEET: 4,
} as const;

export const ArrowPointPosition = { START: 'Start', CENTER: 'Center', END: 'End' } as const;

export const ResponseType = { RightClick: 0, LongPress: 1 } as const;

export const MenuPreviewMode = { NONE: 0, IMAGE: 1 } as const;

export const HapticFeedbackMode = { DISABLED: 0, ENABLED: 1, AUTO: 2 } as const;

export const SubMenuExpandingMode = { SIDE_EXPAND: 0, EMBEDDED_EXPAND: 1, STACK_EXPAND: 2 } as const;
