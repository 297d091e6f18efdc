export const NavigationType = { Push: 0, Back: 1, Replace: 2 } as const;
export const ToolbarItemStatus = { NORMAL: 0, DISABLED: 1, ACTIVE: 2 } as const;
export const BarStyle = { STANDARD: 0, STACK: 1, SAFE_AREA_PADDING: 2 } as const;
