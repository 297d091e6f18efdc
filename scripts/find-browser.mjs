import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { chromium } from 'playwright-core';
import { canInstallPackages, findProgram, installPackages } from './programs.mjs';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome', 'chrome.exe'];
const SHELL = 'chromium-headless-shell';

function installedBrowser() {
  return findProgram(...NAMES) ?? [chromium.executablePath()].find((path) => existsSync(path));
}

function install() {
  if (canInstallPackages()) return installPackages(['chromium']);
  console.log("No Chromium was found. Downloading Playwright's. To use your own, set CHROME_PATH.");
  const playwright = dirname(createRequire(import.meta.url).resolve('playwright-core/package.json'));
  execFileSync(process.execPath, [join(playwright, 'cli.js'), 'install', '--no-shell', 'chromium'], {
    stdio: 'inherit',
  });
}

/** The path of a Chromium, which is installed if there is none. */
export function findBrowser() {
  const chosen = process.env.CHROME_PATH;
  if (chosen && !existsSync(chosen)) throw new Error(`CHROME_PATH is ${chosen}, but there is no such file.`);
  if (!chosen && !installedBrowser()) install();
  const path = chosen || installedBrowser();
  if (!path) throw new Error('Chromium could not be installed. Install it yourself, and set CHROME_PATH.');
  return path;
}

/** Chromium's headless shell starts in half the time, which is most of a short test. It is used where it can be had. */
export function findQuickBrowser() {
  if (process.env.CHROME_PATH) return findBrowser();
  if (!findProgram(SHELL) && canInstallPackages()) installPackages([SHELL]);
  return findProgram(SHELL) ?? findBrowser();
}
