import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { test } from '../browser/support/browser.ts';
import { installedIn } from '../browser/support/installed.ts';
import { CHECKOUT, devServer } from '../support/projects.ts';
import { tsc } from '../support/tsc.ts';

test('the React example is strictly typed, keeps its caret, and counts the votes of two tabs', async ({ browser }) => {
  const folder = installedIn({}, ['react-dom', '@types']);
  cpSync(join(CHECKOUT, 'examples/react'), folder, { recursive: true });
  expect(tsc(folder)).toBe('');
  browser.url = await devServer(['node_modules/vite/bin/vite.js'], folder);
  const tabs = [await browser.open(), await browser.open()];
  const [first, second] = tabs.map(({ page }) => page);

  await first.getByLabel('Question').press('Home');
  await first.keyboard.type('So: ');
  await expect.poll(() => second.getByLabel('Question').inputValue()).toBe('So: What is for lunch?');

  for (const page of [first, second]) await page.getByRole('button', { name: 'from a worker' }).first().click();
  await second.getByRole('button', { name: 'Vote' }).last().click();
  for (const page of [first, second]) {
    await expect.poll(() => page.locator('output').allTextContents()).toEqual(['200', '0', '1', '201']);
  }
  expect(tabs.flatMap(({ errors }) => errors)).toEqual([]);
});
