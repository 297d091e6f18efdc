export const RefreshStatus = { Inactive: 0, Drag: 1, OverDrag: 2, Refresh: 3, Done: 4 } as const;
export const SwipeEdgeEffect = { Spring: 0, None: 1 } as const;
export const SwipeActionState = { COLLAPSED: 0, EXPANDED: 1, ACTIONING: 2 } as const;
export const IndexerAlign = { Left: 0, Right: 1, START: 2, END: 3 } as const;
