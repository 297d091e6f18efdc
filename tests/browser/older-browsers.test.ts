/** Chromium, with features taken away that older browsers lack. */

import { expect } from 'vitest';
import { test } from './support/browser.ts';

const openWith = (browser, script: string) => browser.open((page) => page.addInitScript(script));

const startWithWindows = async ({ kept, onError, start }) => {
  kept.problems = [];
  onError(({ code, message }) => kept.problems.push({ code, message }));
  await start({ container: document.querySelector('#windows') });
};

test('startApp names what is missing, and the oldest browsers that have it', async ({ browser }) => {
  const removals = {
    toSorted: () => delete Array.prototype.toSorted,
    lookbehind: () => {
      const construct = (type, args) => new type(String(args[0]).includes('(?<!') ? '(' : args[0], args[1]);
      globalThis.RegExp = new Proxy(RegExp, { construct, apply: (type, _, args) => construct(type, args) });
    },
  };
  for (const [feature, remove] of Object.entries(removals)) {
    const tab = await openWith(browser, `(${remove})()`);
    expect(await tab.run(({ failureOf, start }) => failureOf(() => start()))).toEqual({
      code: 9900003,
      message: expect.stringMatching(`no .*${feature}.*Chrome 110, Firefox 115 or Safari 16.4`),
    });
  }
});

test('where pages cannot be drawn, the window and onError say why, and abilities still run', async ({ browser }) => {
  for (const feature of ['URL.canParse', 'HTMLElement.prototype.showPopover']) {
    const tab = await openWith(browser, `delete ${feature}`);
    await tab.run(startWithWindows);
    const desk = await tab.start('Desk');
    const message = /ArkTS pages need. Use Chrome 120, Firefox 125 or Safari 17/;
    await tab.page.locator('[data-ability="Desk"]').getByText(message).waitFor();
    expect(await tab.run(({ kept }) => kept.problems)).toEqual([
      { code: 9900003, message: expect.stringMatching(message) },
    ]);
    expect(await tab.run(({ app }) => app.abilities().map(({ id }) => id))).toEqual([desk.id]);
  }
});

test('without checkVisibility, the focus follows a navigation and comes back', async ({ browser }) => {
  const tab = await openWith(browser, 'delete Element.prototype.checkVisibility');
  await tab.run(startWithWindows);
  await tab.start('Desk');
  const focusedText = () => tab.run(() => document.activeElement.textContent);

  // Playwright's search by role needs checkVisibility itself.
  await tab.page.locator('button', { hasText: /^go$/ }).press('Enter');
  await tab.page.locator('.ark-NavDestination:focus').getByText('far away').waitFor();
  await tab.page.locator('[aria-label="Back"]').first().dispatchEvent('click');
  await expect.poll(focusedText).toBe('go');
  expect(tab.errors).toEqual([]);
});
