import { badArgument, checkObject } from '../../base/errors.ts';
import { ColorMode as EnvColorMode, LayoutDirection } from '../../stores/v1/environment.ts';
import { ColorMode, type Direction, type ScreenDensity } from './configuration-constant.ts';
import { PortableLocale } from './portable-locale.ts';

/** The system's settings, with the app's own choices on top. */
export interface Configuration {
  /** The browser's language, such as 'zh', or the tag that the app set. */
  language?: string;
  locale?: Intl.Locale;
  colorMode?: ColorMode;
  direction?: Direction;
  screenDensity?: ScreenDensity;
  displayId?: number;
  hasPointerDevice?: boolean;
  /** The browser's default font size over 16 px. */
  fontSizeScale?: number;
  fontWeightScale?: number;
}

/** What an app can choose for itself. A setting that it has chosen stops following the system, in every tab. */
export interface ConfigurationOverrides {
  language?: string;
  /** `COLOR_MODE_NOT_SET` goes back to following the system. */
  colorMode?: ColorMode;
  fontSizeScale?: number;
}

/** What the page reads from the browser. */
export interface SystemSettings {
  locale: string;
  colorMode: ColorMode;
  direction: Direction;
  screenDensity: ScreenDensity;
  hasPointerDevice: boolean;
  fontSizeScale: number;
  /** The `dir` of the document, which outranks the language's own direction. */
  textDirection: string;
  /** Whether the tab is out of sight, which puts the app in the background. */
  isHidden?: boolean;
}

const RIGHT_TO_LEFT_SCRIPTS = /^(Arab|Hebr|Thaa|Syrc|Nkoo|Adlm|Rohg|Mand|Samr)$/;

export function configurationOf(system: SystemSettings, overrides: ConfigurationOverrides): Required<Configuration> {
  const locale = new Intl.Locale(overrides.language ?? system.locale);
  return {
    language: overrides.language ?? locale.language,
    locale,
    colorMode: chosenColorMode(overrides.colorMode) ?? system.colorMode,
    direction: system.direction,
    screenDensity: system.screenDensity,
    displayId: 0,
    hasPointerDevice: system.hasPointerDevice,
    fontSizeScale: overrides.fontSizeScale ?? system.fontSizeScale,
    fontWeightScale: 1,
  };
}

export function chosenColorMode(mode: ColorMode | undefined): ColorMode | undefined {
  return mode === ColorMode.COLOR_MODE_NOT_SET ? undefined : mode;
}

/** Environment's built-in keys. Browsers do not tell whether a screen reader is on, so that key keeps its default. */
export function environmentValuesOf(config: Required<Configuration>, textDirection: string): Map<string, unknown> {
  const isRightToLeft = /^(ltr|rtl)$/.test(textDirection)
    ? textDirection === 'rtl'
    : RIGHT_TO_LEFT_SCRIPTS.test(config.locale.maximize().script ?? '');
  return new Map<string, unknown>([
    ['colorMode', config.colorMode === ColorMode.COLOR_MODE_DARK ? EnvColorMode.DARK : EnvColorMode.LIGHT],
    ['fontScale', config.fontSizeScale],
    ['fontWeightScale', config.fontWeightScale],
    ['layoutDirection', isRightToLeft ? LayoutDirection.RTL : LayoutDirection.LTR],
    ['languageCode', config.locale.language],
  ]);
}

export function changedSettings(before: Configuration, now: Configuration): (keyof Configuration)[] {
  return (Object.keys(now) as (keyof Configuration)[]).filter((name) => String(before[name]) !== String(now[name]));
}

const copies = new WeakMap<Configuration, Configuration>();

/** The copy of `config` that the app gets. The app may store and change it, so a copy that differs is made anew. */
export function appCopyOf(config: Configuration): Configuration {
  let copy = copies.get(config);
  if (!copy || changedSettings(copy, config).length) {
    copy = { ...config, locale: new PortableLocale(String(config.locale)) };
    copies.set(config, copy);
  }
  return copy;
}

export function checkOverrides(overrides: ConfigurationOverrides): void {
  checkObject(overrides, 'The configuration', "{ language: 'fr' }");
  for (const [name, value] of Object.entries(overrides)) {
    if (name === 'colorMode') checkColorMode(value);
    else if (name === 'language') checkLanguage(value);
    else if (name !== 'fontSizeScale') throw badArgument('A setting', 'language, colorMode or fontSizeScale', name);
    else if (!Number.isFinite(value) || value < 0) throw badArgument('A font size scale', 'a number from 0 up', value);
  }
}

export function checkColorMode(mode: unknown): void {
  if (typeof mode !== 'number' || !(mode in ColorMode)) {
    throw badArgument('A colour mode', 'a ConfigurationConstant.ColorMode', mode);
  }
}

function checkLanguage(tag: unknown): void {
  if (!isLanguageTag(tag)) throw badArgument('A language', "a tag such as 'en' or 'zh-Hans'", tag);
}

export function isLanguageTag(tag: unknown): tag is string {
  try {
    return typeof tag === 'string' && Intl.getCanonicalLocales(tag).length === 1;
  } catch {
    return false;
  }
}
