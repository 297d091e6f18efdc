/** The keys that `@Env` takes, and the enums of its values. */

export const SystemProperties = {
  BREAK_POINT: 'system.arkui.breakpoint',
  WINDOW_SIZE: 'system.window.size',
  WINDOW_SIZE_PX: 'system.window.size.px',
  WINDOW_AVOID_AREA: 'system.window.avoidarea',
  WINDOW_AVOID_AREA_PX: 'system.window.avoidarea.px',
} as const;

export const ReadonlyEnvKey = {
  WINDOW_SIZE: 'system.window.size',
  WINDOW_SIZE_PX: 'system.window.size.px',
  WINDOW_AVOID_AREA: 'system.window.avoidarea',
  WINDOW_AVOID_AREA_PX: 'system.window.avoidarea.px',
  WINDOW_DISPLAY_ID: 'system.window.displayid',
  WINDOW_SYSTEM_DENSITY: 'system.window.density',
} as const;

export const WritableEnvKey = { FONT_SCALE: 'system.arkui.fontscale' } as const;

export const WidthBreakpoint = { WIDTH_XS: 0, WIDTH_SM: 1, WIDTH_MD: 2, WIDTH_LG: 3, WIDTH_XL: 4 } as const;

export const HeightBreakpoint = { HEIGHT_SM: 0, HEIGHT_MD: 1, HEIGHT_LG: 2 } as const;
