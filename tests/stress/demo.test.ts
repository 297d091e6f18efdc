/** Uses the demo as a visitor would, on the dev server that `npm start` runs. */

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createServer, type ViteDevServer } from 'vite';
import { afterAll, test as base, beforeAll, expect } from 'vitest';
import { explain } from '../../examples/demo/race/result.ts';
import { Browser, type Tab } from '../browser/support/browser.ts';
import { inspectorIn } from '../browser/support/inspector.ts';

let server: ViteDevServer;
let cacheDir: string;

beforeAll(async () => {
  // An empty cache, as on a first `npm start`.
  cacheDir = mkdtempSync(join(tmpdir(), 'arkstage-demo-'));
  server = await createServer({
    root: fileURLToPath(new URL('../../examples/demo', import.meta.url)),
    cacheDir,
    logLevel: 'warn',
    server: { host: '127.0.0.1', port: 0, watch: null },
  });
  await server.listen();
});

afterAll(async () => {
  await server?.close();
  rmSync(cacheDir, { recursive: true, force: true });
});

const test = base.extend<{ browser: Browser }>({
  // biome-ignore lint/correctness/noEmptyPattern: Vitest reads a fixture's needs from this pattern.
  browser: async ({}, use) => {
    const browser = new Browser(server.resolvedUrls.local[0]);
    await use(browser);
    await browser.dispose();
  },
});

function panel({ page }: Tab, number: number) {
  const region = page.getByRole('region', { name: `Ability ${number}` });
  const input = region.getByLabel('New note');
  return {
    region,
    own: () => region.getByLabel('Own count').textContent(),
    shared: () => region.getByLabel('Shared count').textContent(),
    poll: () => region.locator('.votes b, .verdict').allTextContents(),
    notes: () => region.locator('li span').allTextContents(),
    save: () => region.locator('.save').textContent(),
    box: (name: string) => region.getByRole('checkbox', { name }),
    press: (name: string) => region.getByRole('button', { name }).click(),
    async add(text: string) {
      await input.fill(text);
      await input.press('Enter');
    },
  };
}

function race({ page }: Tab) {
  const region = page.getByRole('region', { name: 'A race for one counter' });
  const button = region.getByRole('button', { name: 'Run the race' });
  const row = (name: string) => region.getByRole('row', { name }).getByRole('cell').allTextContents();
  return {
    button,
    /** Waits for the end. The plain total can be anything up to the expected one, but the sentence must match it. */
    async expectHonestResult() {
      await region.getByRole('button', { disabled: false }).waitFor();
      const [plain, transactions] = [await row('Plain writes'), await row('Transactions')];
      const time = expect.stringMatching(/^[\d,]+ ms$/);
      const plainTotal = Number(plain[0].replace(',', ''));
      expect(transactions).toEqual(['2,000', '2,000', time]);
      expect(plain.slice(1)).toEqual(['2,000', time]);
      expect(plainTotal).toBeGreaterThan(0);
      expect(plainTotal).toBeLessThanOrEqual(2000);
      expect(await region.getByRole('status').textContent()).toBe(explain(plainTotal, 2000));
      return plainTotal;
    },
  };
}

/** The demo's `onError` listeners take failures off the console, so the page's alerts count too. */
async function errorsIn(tab: Tab) {
  return [...tab.errors, ...(await tab.page.getByRole('alert').allTextContents()).filter(Boolean)];
}

test('each ability counts alone in its LocalStorage', async ({ browser }) => {
  const tab = await browser.open();
  const [first, second] = [panel(tab, 1), panel(tab, 2)];

  await first.press('+1 in LocalStorage');
  await first.press('+1 in LocalStorage');
  await second.press('+1 in LocalStorage');

  await expect.poll(() => Promise.all([first.own(), second.own(), first.shared()])).toEqual(['2', '1', '0']);
  expect(await errorsIn(tab)).toEqual([]);
});

test('a change in one ability shows in the others and in a second tab', async ({ browser }) => {
  const [tab, otherTab] = [await browser.open(), await browser.open()];
  const all = [panel(tab, 1), panel(tab, 2), panel(otherTab, 1), panel(otherTab, 2)];
  const [here, , there] = all;

  await here.press('+1 in AppStorage');
  for (const each of all) await expect.poll(each.shared).toBe('1');
  await there.press('+1 in AppStorage');
  for (const each of all) await expect.poll(each.shared).toBe('2');

  await expect.poll(there.poll).toEqual(['0', '0', 'No votes yet']);
  await here.press('Vote tea');
  for (const each of all) await expect.poll(each.poll).toEqual(['1', '0', 'Tea leads by 1']);
  await there.press('Vote coffee');
  for (const each of all) await expect.poll(each.poll).toEqual(['1', '1', 'A tie']);

  await here.add('Water the fern');
  await expect.poll(there.notes).toEqual(['Water the fern']);
  await there.add('Buy rice');
  await there.box('Water the fern').click();
  for (const each of all) await expect.poll(() => each.box('Water the fern').isChecked()).toBe(true);
  await here.press('Remove ticked');
  for (const each of all) await expect.poll(each.notes).toEqual(['Buy rice']);

  expect([...(await errorsIn(tab)), ...(await errorsIn(otherTab))]).toEqual([]);
});

test('clicks made at once in two abilities all count', async ({ browser }) => {
  const tab = await browser.open();
  const both = [panel(tab, 1), panel(tab, 2)];
  for (const each of both) await expect.poll(each.shared).toBe('0');

  await tab.page.locator('.shared button, .coffee').evaluateAll((buttons) => {
    for (let round = 0; round < 20; round++) for (const button of buttons) button.click();
  });

  for (const each of both) {
    await expect.poll(each.shared).toBe('40');
    await expect.poll(each.poll).toEqual(['0', '40', 'Coffee leads by 40']);
  }
  expect(await errorsIn(tab)).toEqual([]);
});

test('the race copes with two tabs at once, a second press and a second run', async ({ browser }) => {
  const [tab, otherTab] = [await browser.open(), await browser.open()];
  const [here, there] = [race(tab), race(otherTab)];
  const racers = () => tab.page.locator('[data-ability="Racer"]').count();
  for (const each of [tab, otherTab]) await expect.poll(panel(each, 2).shared).toBe('0');

  const [started] = await Promise.all([
    // In one task, so that the first race cannot be over before the second press.
    here.button.evaluate((button) => {
      button.click();
      button.click();
      return document.querySelectorAll('[data-ability="Racer"]').length;
    }),
    there.button.click(),
  ]);
  expect(started).toBe(4);
  await Promise.all([here.expectHonestResult(), there.expectHonestResult()]);

  await here.button.press('Enter');
  await here.expectHonestResult();
  expect(await here.button.evaluate((button) => button === document.activeElement)).toBe(true);
  expect([await racers(), await panel(tab, 1).shared()]).toEqual([0, '0']);
  expect([...(await errorsIn(tab)), ...(await errorsIn(otherTab))]).toEqual([]);
});

test('the inspector marks lost updates in the plain round of the race, and none after it', async ({ browser }) => {
  const tab = await browser.open();
  const inspector = inspectorIn(tab);

  await race(tab).button.click();
  const plainTotal = await race(tab).expectHonestResult();

  await expect.poll(inspector.contexts).toContain('Racer #4 ended: terminated');
  expect((await inspector.counts())[1] === '0 lost updates').toBe(plainTotal === 2000);
  if (plainTotal === 2000) return;
  await inspector.press('Previous lost update');
  expect(await inspector.details()).toMatch(/Write by Racer.*had read AppStorageV2\["race_\w+"\]\.total/s);
});

test("the race's sentence follows the totals", () => {
  expect(explain(750, 2000)).toMatch(/^Plain writes lost 1,250 /);
  expect(explain(2000, 2000)).toMatch(/happens to be right/);
  expect(explain(750, 1999)).toMatch(/a bug/);
});

test('the link opens a second tab of the same app', async ({ browser }) => {
  const tab = await browser.open();
  await panel(tab, 1).press('+1 in AppStorage');

  const [page] = await Promise.all([
    browser.context.waitForEvent('page'),
    tab.page.getByRole('link', { name: 'Open a second tab' }).click(),
  ]);

  await expect.poll(() => page.getByLabel('Shared count').allTextContents()).toEqual(['1', '1']);
});

test('markup typed as a note stays text', async ({ browser }) => {
  const tab = await browser.open();
  const markup = '<b>bold</b> &amp; <img alt="picture">';

  await panel(tab, 1).add(markup);

  await expect.poll(panel(tab, 2).notes).toEqual([markup]);
  expect(await tab.page.locator('main li b, main img').count()).toBe(0);
  expect(await errorsIn(tab)).toEqual([]);
});

test('a note keeps the keyboard focus while the list changes around it', async ({ browser }) => {
  const [tab, otherTab] = [await browser.open(), await browser.open()];
  const [here, there] = [panel(tab, 1), panel(otherTab, 1)];
  await here.add('First');
  await here.add('Second');
  await here.box('Second').focus();

  await there.box('First').click();
  await there.press('Remove ticked');
  await expect.poll(here.notes).toEqual(['Second']);
  await tab.page.keyboard.press('Space');

  await expect.poll(() => there.box('Second').isChecked()).toBe(true);
});

test('AppStorage outlasts closed and killed abilities, and LocalStorage does not', async ({ browser }) => {
  const tab = await browser.open();
  const [first, second, third] = [panel(tab, 1), panel(tab, 2), panel(tab, 3)];
  const news = () => tab.page.locator('#news').textContent();
  await first.press('+1 in LocalStorage');
  await first.press('+1 in AppStorage');
  await expect.poll(second.shared).toBe('1');

  await first.press('Close');
  await expect.poll(news).toMatch(/^Ability 1 has ended.*terminated/);
  await second.press('Kill');
  await expect.poll(news).toMatch(/^Ability 2 has ended.*killed/);
  expect(await tab.page.getByRole('region', { name: 'Ability' }).count()).toBe(0);
  // The focus has moved to the button that starts another.
  await tab.page.keyboard.press('Enter');

  await expect.poll(() => Promise.all([third.own(), third.shared()])).toEqual(['0', '1']);
  expect(await errorsIn(tab)).toEqual([]);
});

test('the notes and the poll outlive a browser restart, and the counts do not', async ({ browser }) => {
  const tab = await browser.open();
  const before = panel(tab, 1);
  await before.press('+1 in LocalStorage');
  await before.press('+1 in AppStorage');
  await before.press('Vote tea');
  await before.add('Still here');
  await expect.poll(before.save).toBe('Saved');
  expect([await before.own(), await before.shared()]).toEqual(['1', '1']);
  expect(await errorsIn(tab)).toEqual([]);

  await browser.quit();
  const nextTab = await browser.open();
  const after = panel(nextTab, 1);

  await expect.poll(after.notes).toEqual(['Still here']);
  expect([await after.own(), await after.shared()]).toEqual(['0', '0']);
  await after.press('Vote tea');
  await expect.poll(after.poll).toEqual(['2', '0', 'Tea leads by 2']);
  // Ticking calls a method, so this shows that the note came back with its class.
  await after.box('Still here').click();
  await expect.poll(() => panel(nextTab, 2).box('Still here').isChecked()).toBe(true);
  expect(await errorsIn(nextTab)).toEqual([]);
});

test('a note that the disk has no room for is shared, and shown as not saved', async ({ browser }) => {
  const tab = await browser.open(async (page) => {
    const devtools = await page.context().newCDPSession(page);
    await devtools.send('Storage.overrideQuotaForOrigin', { origin: new URL(browser.url).origin, quotaSize: 1 });
  });

  await panel(tab, 1).add('No room');

  await expect.poll(panel(tab, 1).save).toMatch(/^Not saved\. ./);
  await expect.poll(panel(tab, 2).notes).toEqual(['No room']);
});

test('the page says why when the app cannot start', async ({ browser }) => {
  const tab = await browser.open((page) => page.addInitScript(() => delete globalThis.BroadcastChannel));

  await expect.poll(() => tab.page.getByRole('alert').textContent()).toMatch(/no BroadcastChannel/);
  expect(await tab.page.getByRole('button', { name: 'Start another ability' }).isDisabled()).toBe(true);
});
