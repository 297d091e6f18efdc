import puppeteer from 'puppeteer-core';
import { openInFront, openTab } from './open-tab.ts';

export async function launch(profile: string, executablePath: string) {
  const browser = await puppeteer.launch({
    browser: 'firefox',
    executablePath,
    userDataDir: profile,
    // Firefox also writes beside its profile, to the home folder.
    env: { ...process.env, HOME: profile },
    // Keeps the browser's own services off the network.
    extraPrefsFirefox: { 'network.dns.disabled': true, 'network.proxy.type': 0 },
  });
  return {
    version: (await browser.version()).replace('firefox/', 'Firefox '),
    keepsProfile: true,
    open: (url: string) => openTab(browser, url),
    openInFront: (url: string) => openInFront(browser, url),
    quit: () => browser.close(),
  };
}
