export const BreakpointsReference = { WindowSize: 0, ComponentSize: 1 } as const;
export const GridRowDirection = { Row: 0, RowReverse: 1 } as const;
export const SideBarContainerType = { Embed: 0, Overlay: 1, AUTO: 2, DISPLACE: 3 } as const;
export const SideBarPosition = { Start: 0, End: 1 } as const;
