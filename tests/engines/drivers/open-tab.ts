/** What Playwright and Puppeteer agree on. */

import type { Controls } from '../support/controls.ts';

export async function openTab(browser, url: string) {
  const page = await browser.newPage();
  await page.goto(url);
  return () => page.close();
}

export async function openInFront(browser, url: string): Promise<Controls> {
  const page = await browser.newPage();
  await page.goto(url);
  return {
    evaluate: (expression) => page.evaluate(expression),
    move: (x, y) => page.mouse.move(x, y),
    button: (phase) => page.mouse[phase](),
    key: (phase, key) => page.keyboard[phase](key),
    screenshot: async () => Buffer.from(await page.screenshot()).toString('base64'),
    close: () => page.close(),
  };
}
