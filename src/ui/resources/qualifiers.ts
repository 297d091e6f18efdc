/** Which resource folders suit a configuration, by their names. */

import type { Configuration } from '../../core/ability/common/configuration.ts';
import { ColorMode, Direction, ScreenDensity } from '../../core/ability/common/configuration-constant.ts';
import type { ResourceFolder } from '../manifest.ts';

const DENSITIES = ['sdpi', 'mdpi', 'ldpi', 'xldpi', 'xxldpi', 'xxxldpi'];
const LOCALE = /^([a-z]{2,3})(?:_([A-Z][a-z]{3}))?(?:_([A-Z]{2}|\d{3}))?$/;
const OTHER_DEVICES = ['car', 'tv'];

/** Each kind of qualifier outranks all of those below it together. */
const WEIGHTS = { locale: 10_000, direction: 4000, device: 2000, colorMode: 1000 };

/** The folders that suit `config`, best first. `base` suits any, and comes last. */
export function foldersFor(folders: ResourceFolder[], config: Configuration): ResourceFolder[] {
  return folders
    .map((folder) => ({
      folder,
      fit: folder.qualifiers.split('-').reduce((sum, part) => sum + fitOf(part, config), 0),
    }))
    .filter(({ fit }) => fit >= 0)
    .sort((a, b) => b.fit - a.fit)
    .map(({ folder }) => folder);
}

export function localeOf({ locale, language }: Configuration): Intl.Locale {
  return locale ?? new Intl.Locale(language ?? 'en');
}

export function isDark({ colorMode }: Configuration): boolean {
  return colorMode === ColorMode.COLOR_MODE_DARK;
}

/** Higher is better. -Infinity rules the folder out. */
function fitOf(qualifier: string, config: Configuration): number {
  if (qualifier === 'base') return 0;
  if (qualifier === 'phone') return WEIGHTS.device;
  if (qualifier === (isDark(config) ? 'dark' : 'light')) return WEIGHTS.colorMode;
  if (qualifier === (config.direction === Direction.DIRECTION_HORIZONTAL ? 'horizontal' : 'vertical')) {
    return WEIGHTS.direction;
  }
  if (DENSITIES.includes(qualifier)) return densityFit(qualifier, config);
  const locale = OTHER_DEVICES.includes(qualifier) ? null : LOCALE.exec(qualifier);
  return locale ? localeFit(locale, localeOf(config).maximize()) : -Infinity;
}

/** Any density will do, and the nearest is best. */
function densityFit(qualifier: string, { screenDensity = ScreenDensity.SCREEN_DENSITY_MDPI }: Configuration): number {
  const density = ScreenDensity[`SCREEN_DENSITY_${qualifier.toUpperCase()}` as keyof typeof ScreenDensity];
  return WEIGHTS.colorMode - 1 - Math.abs(density - screenDensity);
}

/** Language and script must match. Another region's folder is better than none. */
function localeFit([, language, script, region]: string[], wanted: Intl.Locale): number {
  const offered = new Intl.Locale(language, { script, region }).maximize();
  if (offered.language !== wanted.language || offered.script !== wanted.script) return -Infinity;
  if (region === wanted.region) return 3 * WEIGHTS.locale;
  return (region ? 1 : 2) * WEIGHTS.locale;
}
