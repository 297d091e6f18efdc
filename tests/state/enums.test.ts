import { AbilityConstant, ColorMode, ConfigurationConstant, hilog, LayoutDirection } from 'arkstage';
import { expect, test } from 'vitest';

/** Numbers the names from `first` upwards. */
const from = (first: number, names: string, prefix = '') =>
  Object.fromEntries(names.split(' ').map((name, position) => [prefix + name, first + position]));

test.each<[string, object, Record<string, number>]>([
  ['ColorMode', ColorMode, from(0, 'LIGHT DARK')],
  ['LayoutDirection', LayoutDirection, from(0, 'LTR RTL Auto')],
  ['hilog.LogLevel', hilog.LogLevel, from(3, 'DEBUG INFO WARN ERROR FATAL')],
  ['ConfigurationConstant.ColorMode', ConfigurationConstant.ColorMode, from(-1, 'NOT_SET DARK LIGHT', 'COLOR_MODE_')],
  [
    'ConfigurationConstant.Direction',
    ConfigurationConstant.Direction,
    from(-1, 'NOT_SET VERTICAL HORIZONTAL', 'DIRECTION_'),
  ],
  [
    'ConfigurationConstant.ScreenDensity',
    ConfigurationConstant.ScreenDensity,
    {
      SCREEN_DENSITY_NOT_SET: 0,
      SCREEN_DENSITY_SDPI: 120,
      SCREEN_DENSITY_MDPI: 160,
      SCREEN_DENSITY_LDPI: 240,
      SCREEN_DENSITY_XLDPI: 320,
      SCREEN_DENSITY_XXLDPI: 480,
      SCREEN_DENSITY_XXXLDPI: 640,
    },
  ],
  [
    'AbilityConstant.LaunchReason',
    AbilityConstant.LaunchReason,
    {
      ...from(0, 'UNKNOWN START_ABILITY CALL CONTINUATION APP_RECOVERY SHARE'),
      ...from(8, 'AUTO_STARTUP INSIGHT_INTENT PREPARE_CONTINUATION PRELOAD'),
    },
  ],
  [
    'AbilityConstant.LastExitReason',
    AbilityConstant.LastExitReason,
    {
      ...from(0, 'UNKNOWN ABILITY_NOT_RESPONDING NORMAL CPP_CRASH JS_ERROR APP_FREEZE'),
      ...from(6, 'PERFORMANCE_CONTROL RESOURCE_CONTROL UPGRADE USER_REQUEST SIGNAL'),
    },
  ],
])('%s has the numbers that HarmonyOS documents', (_, actual, expected) => {
  expect(Object.fromEntries(Object.entries(actual).filter(([, value]) => typeof value === 'number'))).toEqual(expected);
});
