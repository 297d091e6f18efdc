import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { test } from '../browser/support/browser.ts';
import { installedIn } from '../browser/support/installed.ts';
import { CHECKOUT, devServer } from '../support/projects.ts';
import { tsc } from '../support/tsc.ts';

/** Serves the example, and under /v1/ a build from before its migration. */
async function serveExample(browser) {
  const folder = installedIn({}, ['react-dom', '@types']);
  cpSync(join(CHECKOUT, 'examples/react'), folder, { recursive: true });
  expect(tsc(folder)).toBe('');
  cpSync(join(CHECKOUT, 'examples/react'), join(folder, 'v1'), { recursive: true });
  const edit = (file, change) =>
    writeFileSync(join(folder, 'v1', file), change(readFileSync(join(folder, file), 'utf8')));
  edit('session.ts', (code) => code.replace(/ {4}version,\s+migrations,\n/, ''));
  edit('Server.ts', (code) => code.replace('from: parseSender(', 'from: String('));
  edit('MailList.tsx', (code) => code.replaceAll('from.name', 'from'));
  browser.url = await devServer(['node_modules/vite/bin/vite.js'], folder);
}

const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
const firstRows = (page) => page.locator('li').evaluateAll((rows) => rows.slice(0, 2).map((row) => row.textContent));
const expectRows = (page, count) => expect.poll(() => page.locator('li').count()).toBe(count);

async function signIn(page, account) {
  await page.getByLabel('Account').fill(account);
  await press(page, 'Sign in');
  await page.getByRole('heading', { name: `Mail: ${account}` }).waitFor();
}

test('the React example, in two tabs: search, undo, a backup, another account and a logout', async ({ browser }) => {
  await serveExample(browser);
  const tabs = [await browser.open(), await browser.open()];
  const [first, second] = tabs.map(({ page }) => page);
  for (const page of [first, second]) await signIn(page, 'work');

  await press(first, 'Fetch 500');
  await expectRows(second, 500);
  expect(await second.locator('output').textContent()).toBe('500');
  await first.getByLabel('Search').pressSequentially(' 49');
  await first.keyboard.press('Home');
  await first.keyboard.type('invoice');
  await expect.poll(() => second.getByLabel('Search').inputValue()).toBe('invoice 49');
  await expectRows(second, 2);

  await press(first, 'Delete Invoice 495');
  await second.getByLabel('Star Invoice 490').check();
  await press(first, 'Undo');
  await expect.poll(() => firstRows(second)).toEqual(['BillingInvoice 495Delete', 'SupportInvoice 490Delete']);
  await expect.poll(() => first.getByLabel('Star Invoice 490').isChecked()).toBe(true);

  const [download] = await Promise.all([first.waitForEvent('download'), press(first, 'Export')]);
  await press(first, 'Switch account');
  await signIn(first, 'home');
  expect([await first.getByLabel('Search').inputValue(), await first.locator('li').count()]).toEqual(['', 0]);
  await first.locator('[type=file]').setInputFiles({ name: 'a.txt', mimeType: 'text/plain', buffer: Buffer.from('x') });
  await expect.poll(() => first.getByRole('alert').textContent()).toMatch(/export/);
  await first.locator('[type=file]').setInputFiles(await download.path());
  await expectRows(first, 500);

  await press(first, 'Switch account');
  await signIn(first, 'work');
  await press(first, 'Log out');
  for (const page of [first, second]) {
    await page.getByText('You have been logged out').waitFor();
    await signIn(page, 'work');
    await page.getByText('No mail yet.').waitFor();
    expect([await page.getByLabel('Search').inputValue(), await page.getByRole('alert').count()]).toEqual(['', 0]);
  }
  expect(tabs.flatMap(({ errors }) => errors)).toEqual([]);
});

test('the React example migrates the mail of an older build, whose tab asks to be reloaded', async ({ browser }) => {
  await serveExample(browser);
  const tabs = [await browser.open(), await browser.open()];
  const [old, current] = tabs.map(({ page }) => page);
  await old.goto(`${browser.url}v1/`);
  await signIn(old, 'work');
  await press(old, 'Fetch 500');
  await expectRows(old, 500);

  await signIn(current, 'work');

  await expectRows(current, 500);
  await expect.poll(() => old.getByRole('alert').textContent()).toMatch(/newer version/);
  expect((await firstRows(current))[0]).toBe('TravelInvoice 500Delete');
  expect((await firstRows(old))[0]).toBe('Travel <travel@example.org>Invoice 500Delete');
  expect(tabs.flatMap(({ errors }) => errors)).toEqual([]);
});
