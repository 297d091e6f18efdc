/** The values of `config.colorMode`. ArkUI's own `ColorMode` numbers them the other way round. */
export enum ColorMode {
  COLOR_MODE_NOT_SET = -1,
  COLOR_MODE_DARK = 0,
  COLOR_MODE_LIGHT = 1,
}

/** Portrait or landscape. */
export enum Direction {
  DIRECTION_NOT_SET = -1,
  DIRECTION_VERTICAL = 0,
  DIRECTION_HORIZONTAL = 1,
}

/** Dots per inch, at 160 to one CSS pixel. */
export enum ScreenDensity {
  SCREEN_DENSITY_NOT_SET = 0,
  SCREEN_DENSITY_SDPI = 120,
  SCREEN_DENSITY_MDPI = 160,
  SCREEN_DENSITY_LDPI = 240,
  SCREEN_DENSITY_XLDPI = 320,
  SCREEN_DENSITY_XXLDPI = 480,
  SCREEN_DENSITY_XXXLDPI = 640,
}
