export const WebDarkMode = { Off: 0, On: 1, Auto: 2 } as const;
export const MixedMode = { All: 0, Compatible: 1, None: 2 } as const;
export const CacheMode = { Default: 0, None: 1, Online: 2, Only: 3 } as const;
export const OverScrollMode = { NEVER: 0, ALWAYS: 1 } as const;
export const RenderMode = { ASYNC_RENDER: 0, SYNC_RENDER: 1 } as const;
