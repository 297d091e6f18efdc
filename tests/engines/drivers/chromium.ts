import { chromium } from 'playwright-core';
import { openInFront, openTab } from './open-tab.ts';

export async function launch(profile: string, executablePath: string) {
  const context = await chromium.launchPersistentContext(profile, {
    executablePath,
    ignoreDefaultArgs: ['--disable-back-forward-cache'],
    // Keeps the browser's own services off the network.
    args: ['--no-proxy-server', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
  return {
    version: `Chromium ${context.browser().version()}`,
    keepsProfile: true,
    open: (url: string) => openTab(context, url),
    openInFront: (url: string) => openInFront(context, url),
    quit: () => context.close(),
  };
}
