import { findBrowser } from '../../../scripts/find-browser.mjs';
import { canInstallPackages, findProgram, installPackages } from '../../../scripts/programs.mjs';

const findFirefox = () => process.env.FIREFOX_PATH || findProgram('firefox-esr', 'firefox');

/** For each engine, Debian's packages, each with a way to find what it provides. Chromium has `findBrowser`. */
const NEEDS = {
  chromium: {},
  firefox: { 'firefox-esr': findFirefox },
  webkit: {
    'webkit2gtk-driver': () => findProgram('WebKitWebDriver'),
    xvfb: () => findProgram('xvfb-run'),
    xauth: () => findProgram('xauth'),
  },
};

/** All of them, unless ENGINES names some, as in `ENGINES=firefox,webkit`. */
export function chosenEngines(): string[] {
  const known = Object.keys(NEEDS);
  const named = process.env.ENGINES?.match(/[^\s,]+/g) ?? known;
  const unknown = named.find((name) => !known.includes(name));
  if (unknown) throw new Error(`ENGINES names "${unknown}". Choose from ${known.join(', ')}.`);
  return [...new Set(named)];
}

/** Installs what is missing, or throws. Gives the paths of the browsers that a driver cannot find by itself. */
export function installEngines(engines: string[]) {
  const needs = engines.flatMap((engine) => Object.entries(NEEDS[engine]));
  const missing = () => needs.flatMap(([name, find]) => (find() ? [] : name));
  if (missing().length && canInstallPackages()) installPackages(missing());
  if (missing().length) {
    throw new Error(
      `These Debian packages, or your system's equivalents, are missing: ${missing().join(' ')}. Install them, ` +
        'or choose fewer engines, as in ENGINES=chromium. FIREFOX_PATH can name a Firefox that is not on the PATH.',
    );
  }
  return { chromium: engines.includes('chromium') ? findBrowser() : undefined, firefox: findFirefox() };
}
