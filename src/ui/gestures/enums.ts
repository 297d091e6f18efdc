export const PanDirection = {
  None: 0,
  Left: 1,
  Right: 2,
  Horizontal: 3,
  Up: 4,
  Down: 8,
  Vertical: 12,
  All: 15,
} as const;
export const SwipeDirection = { None: 0, Horizontal: 1, Vertical: 2, All: 3 } as const;
export const GestureMode = { Sequence: 0, Parallel: 1, Exclusive: 2 } as const;
export const GestureMask = { Normal: 0, IgnoreInternal: 1 } as const;
export const GesturePriority = { NORMAL: 0, PRIORITY: 1 } as const;
export const SourceTool = { Unknown: 0, Finger: 1, Pen: 2, MOUSE: 7, TOUCHPAD: 9, JOYSTICK: 10 } as const;
