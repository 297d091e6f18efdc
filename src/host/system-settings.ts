import { isLanguageTag, type SystemSettings } from '../core/ability/common/configuration.ts';
import { ColorMode, Direction, type ScreenDensity } from '../core/ability/common/configuration-constant.ts';

const DARK = '(prefers-color-scheme: dark)';
const LANDSCAPE = '(orientation: landscape)';
const POINTER = '(any-pointer: fine)';
const DENSITIES = [120, 160, 240, 320, 480, 640] as ScreenDensity[];
/** Halfway between each density and the next, as a media query. */
const DENSITY_STEPS = DENSITIES.slice(1).map((dpi, index) => `(min-resolution: ${(dpi + DENSITIES[index]) / 320}dppx)`);
const USUAL_FONT_PX = 16;

/** Reads the browser's settings, which a worker cannot, and says when they may have changed. */
export class SystemWatcher {
  readonly stop: () => void;

  readonly #queries = new Map([DARK, LANDSCAPE, POINTER, ...DENSITY_STEPS].map((query) => [query, matchMedia(query)]));
  /** No event tells of a new default font size, but an element that is sized by it can be observed. */
  readonly #fontProbe = document.createElement('div');

  constructor(onChange: () => void) {
    this.#fontProbe.style.cssText = 'all:initial;position:fixed;visibility:hidden;font-size:medium;width:1em;height:0';
    document.documentElement.append(this.#fontProbe);
    const resizes = new ResizeObserver(onChange);
    const mutations = new MutationObserver(onChange);
    resizes.observe(this.#fontProbe);
    mutations.observe(document.documentElement, { attributes: true, attributeFilter: ['dir'] });
    for (const query of this.#queries.values()) query.addEventListener('change', onChange);
    window.addEventListener('languagechange', onChange);
    document.addEventListener('visibilitychange', onChange);
    this.stop = () => {
      resizes.disconnect();
      mutations.disconnect();
      for (const query of this.#queries.values()) query.removeEventListener('change', onChange);
      window.removeEventListener('languagechange', onChange);
      document.removeEventListener('visibilitychange', onChange);
      this.#fontProbe.remove();
    };
  }

  read(): SystemSettings {
    const matches = (query: string): boolean => this.#queries.get(query)?.matches ?? false;
    return {
      // On Linux the language can come with a modifier, as in 'en-US@posix'.
      locale: [navigator.language, navigator.language.split('@')[0]].find(isLanguageTag) ?? 'en',
      colorMode: matches(DARK) ? ColorMode.COLOR_MODE_DARK : ColorMode.COLOR_MODE_LIGHT,
      direction: matches(LANDSCAPE) ? Direction.DIRECTION_HORIZONTAL : Direction.DIRECTION_VERTICAL,
      screenDensity: DENSITIES[DENSITY_STEPS.filter(matches).length],
      hasPointerDevice: matches(POINTER),
      fontSizeScale: Number.parseFloat(getComputedStyle(this.#fontProbe).fontSize) / USUAL_FONT_PX || 1,
      textDirection: document.documentElement.dir,
      isHidden: document.visibilityState === 'hidden',
    };
  }
}
