export const BadgePosition = { RightTop: 0, Right: 1, Left: 2 } as const;
export const DataPanelType = { Line: 0, Circle: 1 } as const;
export const MarqueeUpdateStrategy = { DEFAULT: 0, PRESERVE_POSITION: 1 } as const;
export const ImageSpanAlignment = { TOP: 1, CENTER: 2, BOTTOM: 3, BASELINE: 4 } as const;
