import { type Browser as Chromium, chromium } from 'playwright-core';
import { test as base, inject } from 'vitest';
import { Browser } from '../../browser/support/browser.ts';

/**
 * Vitest's `test`, for pages that need no profile on disk. Starting Chromium takes longer than most such tests, so a
 * file's tests share one, each with storage of its own. It speaks American English, whatever the machine does.
 */
export const test = base.extend<{ shared: Chromium; browser: Browser }>({
  shared: [
    // biome-ignore lint/correctness/noEmptyPattern: Vitest reads a fixture's needs from this pattern.
    async ({}, use) => {
      const shared = await chromium.launch({ executablePath: inject('browserPath') });
      await use(shared);
      await shared.close();
    },
    { scope: 'file' },
  ],
  browser: async ({ shared }, use) => {
    const browser = new Browser('');
    browser.context = await shared.newContext({ locale: 'en-US' });
    await use(browser);
    await browser.dispose();
  },
});
