/** What a browser does to a tab. */

import { expect } from 'vitest';
import { closedGate } from './gate.ts';
import { stallHub } from './hubs.ts';

/** Freezes the page and its workers. Returns a function that lets them go on. */
export async function freeze({ page }) {
  // Only a hidden page freezes. Playwright keeps each one visible from a session of its own, with no option for that.
  const session = page._connection.toImpl(page).delegate._mainFrameSession._client;
  await page.evaluate(() => document.addEventListener('freeze', () => (globalThis.hasFrozen = true)));
  await session.send('Emulation.setFocusEmulationEnabled', { enabled: false });
  await session.send('Page.setWebLifecycleState', { state: 'frozen' });
  await expect.poll(() => page.evaluate(() => globalThis.hasFrozen)).toBe(true);
  return async () => {
    await page.evaluate(() => delete globalThis.hasFrozen);
    await session.send('Page.setWebLifecycleState', { state: 'active' });
    await session.send('Emulation.setFocusEmulationEnabled', { enabled: true });
  };
}

/**
 * Stops the page and its `hubCopy` with no event, `during` or `after` the next save, which others must bring about.
 * Returns a function that lets them go on.
 */
export async function standStill(tab, moment: 'during' | 'after') {
  const gate = await closedGate();
  await stallHub(tab, moment, gate);
  await tab.run(({ waitAtGate }, url) => void setTimeout(waitAtGate, 0, url), gate.url);
  await gate.reached(2);
  return gate.open;
}

export async function crash({ page }) {
  const session = await page.context().newCDPSession(page);
  const crashed = page.waitForEvent('crash');
  // A page that has crashed never answers.
  session.send('Page.crash').catch(() => {});
  await crashed;
}

/** Launch options that give Chromium back its back/forward cache. */
export const WITH_PAGE_CACHE = { ignoreDefaultArgs: ['--disable-back-forward-cache'] };

/** Leaves the page. Returns a function that goes back, and gives Chromium's reasons if it had to load the page anew. */
export async function navigateAway({ page }) {
  const session = await page.context().newCDPSession(page);
  const url = page.url();
  await session.send('Page.enable');
  await page.goto(`${url}away.html`);
  return async () => {
    const outcome = new Promise((resolve) => {
      session.on('Page.frameNavigated', ({ type }) => type === 'BackForwardCacheRestore' && resolve([]));
      session.on('Page.backForwardCacheNotUsed', (event) =>
        resolve(event.notRestoredExplanations.map(({ reason }) => reason)),
      );
    });
    await page.evaluate(() => void setTimeout(() => history.back()));
    return outcome;
  };
}
