/** Uses the demo as a visitor would, on the dev server that `npm start` runs. */

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Locator } from 'playwright-core';
import { build, createLogger, createServer, type ViteDevServer } from 'vite';
import { afterAll, test as base, beforeAll, expect, onTestFinished, vi } from 'vitest';
import { explain, formatScore } from '../../examples/demo/race/result.ts';
import { Browser, serve, Tab } from '../browser/support/browser.ts';
import { inspectorIn } from '../browser/support/inspector.ts';
import { tsc } from '../support/tsc.ts';

const ROOT = fileURLToPath(new URL('../../examples/demo', import.meta.url));
const STARTERS = [
  'Start the demo',
  'Tick this, and watch the others',
  'Open a second tab',
  'Kill a window, then start it again',
  'Run the race',
];
const OPEN_STARTERS = STARTERS.slice(1);

let server: ViteDevServer;
let folder: string;

beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), 'arkstage-demo-'));
  server = await createServer({
    root: ROOT,
    // An empty cache, as on a first `npm start`.
    cacheDir: join(folder, 'cache'),
    logLevel: 'warn',
    server: { host: '127.0.0.1', port: 0, watch: null },
  });
  await server.listen();
});

afterAll(async () => {
  await server?.close();
  rmSync(folder, { recursive: true, force: true });
});

const test = base.extend<{ browser: Browser }>({
  // biome-ignore lint/correctness/noEmptyPattern: Vitest reads a fixture's needs from this pattern.
  browser: async ({}, use) => {
    const browser = new Browser(server.resolvedUrls.local[0]);
    browser.options = { viewport: { width: 1280, height: 800 } };
    await use(browser);
    await browser.dispose();
  },
});

const button = ({ page }: Tab, name: string) => page.getByRole('button', { name, exact: true });
const hasFocus = (locator: Locator) => locator.evaluate((element) => element === element.getRootNode().activeElement);

function board({ page }: Tab, letter: 'A' | 'B') {
  const region = page.getByRole('region', { name: `Board ${letter}` });
  const input = region.getByRole('textbox', { name: 'New task' });
  return {
    region,
    input,
    hideDone: region.getByRole('switch', { name: 'Hide done' }),
    titles: () => region.locator('.ark-Checkbox + .ark-Text').allTextContents(),
    ids: () => region.getByText(/^#\d+$/).allTextContents(),
    saveStatus: () => region.getByText('PersistenceV2 · ').textContent(),
    box: (name: string) => region.getByRole('checkbox', { name }),
    remove: (title: string) => region.getByRole('button', { name: `Delete ${title}` }).click(),
    async add(title: string) {
      await input.fill(title);
      await input.press('Enter');
    },
  };
}

function overview({ page }: Tab) {
  const region = page.getByRole('region', { name: 'Overview' });
  return {
    progress: () => region.getByText(/^\d+ of \d+$/).textContent(),
    latest: () => region.getByText(/^(Board [AB] |No changes)/).textContent(),
    theme: (name: string) => region.getByRole('radio', { name: `Theme: ${name}` }),
  };
}

function race(tab: Tab) {
  const region = tab.page.getByRole('region', { name: 'Race for one counter' });
  const status = () => region.getByRole('status').textContent();
  return {
    status,
    button: button(tab, 'Run the race'),
    /** The text of a round's total and time. */
    score: (name: string) => region.getByRole('region', { name }).locator('.total').textContent(),
    /** Waits for the end. The plain total can be anything up to the expected one, but the sentence must match it. */
    async expectHonestResult() {
      await expect.poll(status).toMatch(/^(?!Racing|Each should)/);
      const [plain, transactions, serial] = await region.locator('.total').allTextContents();
      const plainTotal = Number(/^([\d,]+) of 1,000 in\s\d+\.\d\ss$/.exec(plain)[1].replace(',', ''));
      expect(transactions).toMatch(/^1,000 of 1,000 in\s\d+\.\d\ss$/);
      expect(serial).toMatch(/^1,000 of 1,000 in\s\d+\.\d\ss$/);
      expect(plainTotal).toBeGreaterThan(0);
      expect(plainTotal).toBeLessThanOrEqual(1000);
      expect(await status()).toBe(explain({ plain: plainTotal, transaction: 1000, serial: 1000 }));
      return plainTotal;
    },
  };
}

/** Resolves once all three windows are drawn. */
async function ready(tab: Tab) {
  await expect.poll(() => tab.page.locator('.frame .ark-Page').count()).toBe(3);
  return tab;
}

/** The demo's `onError` listener takes failures off the console, so the page's alerts count too. */
async function expectNoErrors(...tabs: Tab[]) {
  for (const { errors, page } of tabs) {
    expect([...errors, ...(await page.getByRole('alert').allTextContents()).filter(Boolean)]).toEqual([]);
  }
}

/** The classes of the elements that are too narrow for their content. */
function overflowing({ page }: Tab, selector: string) {
  return page
    .locator(selector)
    .evaluateAll((all) => all.filter((each) => each.scrollWidth > each.clientWidth).map((each) => each.className));
}

/** How the page's heading, a window and the inspector look, going by the colour of their text. */
async function looks({ page }: Tab) {
  const texts = [page.locator('h1'), page.getByText(/^\d+ of \d$/), page.getByRole('heading', { name: 'Inspector' })];
  const colours = await Promise.all(texts.map((text) => text.evaluate((element) => getComputedStyle(element).color)));
  return colours.map((colour) => (Number(/\d+/.exec(colour)[0]) > 128 ? 'dark' : 'light'));
}

test('the first screen has the whole story, and a phone fits it whatever the titles', async ({ browser }) => {
  const tab = await ready(await browser.open());
  const { page } = tab;
  const parts = [
    page.getByRole('heading', { level: 1 }),
    page.getByRole('link', { name: 'Open a second tab' }),
    ...['Board A', 'Board B', 'Overview'].flatMap((name) => [
      page.getByRole('region', { name }),
      button(tab, `Kill ${name}`),
    ]),
    page.locator('#race'),
    page.getByRole('heading', { name: 'Inspector' }),
  ];
  for (const part of parts) {
    const { y, height } = await part.boundingBox();
    expect(y + height, String(part)).toBeLessThanOrEqual(800);
  }

  const titles = ['<b>bold</b> &amp; <img alt="picture">', 'W'.repeat(300), '给植物浇水'.repeat(12)];
  for (const title of ['   ', ...titles]) await board(tab, 'A').add(title);
  await expect.poll(board(tab, 'A').titles).toEqual([...STARTERS, ...titles]);
  await expect.poll(board(tab, 'B').titles).toEqual([...OPEN_STARTERS, ...titles]);
  expect(await page.locator('.ark-window :is(b, img[alt="picture"])').count()).toBe(0);
  const belowEnd = (list) => list.scrollHeight - list.clientHeight - list.scrollTop;
  await expect.poll(() => board(tab, 'A').region.getByRole('list').evaluate(belowEnd)).toBeLessThan(1);

  for (const width of [1280, 768, 390, 320]) {
    await page.setViewportSize({ width, height: 800 });
    const selector = 'html, #race, .slot, .ark-Page, .ark-Column, .ark-List';
    expect(await overflowing(tab, selector), `at ${width} px`).toEqual([]);
  }
  await expectNoErrors(tab);
});

test('tasks are shared with every window of a second tab, and the filter is not', async ({ browser }) => {
  const tab = await ready(await browser.open());
  const [a, b] = [board(tab, 'A'), board(tab, 'B')];
  expect([await a.titles(), await b.titles()]).toEqual([STARTERS, OPEN_STARTERS]);
  await b.hideDone.click();
  await a.add('Buy rice');

  const [page] = await Promise.all([
    browser.context.waitForEvent('page'),
    tab.page.getByRole('link', { name: 'Open a second tab' }).click(),
  ]);
  const other = await ready(new Tab(page));
  const [otherA, otherB] = [board(other, 'A'), board(other, 'B')];
  for (const each of [a, b, otherA]) await expect.poll(each.titles).toEqual([...STARTERS, 'Buy rice']);
  expect(await otherB.titles()).toEqual([...OPEN_STARTERS, 'Buy rice']);
  expect(await overview(other).latest()).toBe('Board A added #6');

  await otherB.box('Buy rice').click();
  for (const each of [a, b, otherA]) await expect.poll(() => each.box('Buy rice').isChecked()).toBe(true);
  for (const each of [tab, other]) await expect.poll(overview(each).progress).toBe('2 of 6');
  await expect.poll(overview(tab).latest).toBe('Board B finished #6');

  // A task keeps the keyboard's focus while another tab changes the list around it.
  await a.box('Buy rice').focus();
  await otherA.remove('Start the demo');
  await expect.poll(a.titles).toEqual([...OPEN_STARTERS, 'Buy rice']);
  await tab.page.keyboard.press('Space');
  await expect.poll(otherB.titles).toEqual([...OPEN_STARTERS, 'Buy rice']);

  await overview(other).theme('Dark').click();
  for (const each of [tab, other]) await expect.poll(() => looks(each)).toEqual(['dark', 'dark', 'dark']);
  await expectNoErrors(tab, other);
});

test('two tabs that start, add and race at once double nothing, and lose only plain writes', async ({ browser }) => {
  // The second is opened before the first has loaded, so that their starts overlap.
  let second: Promise<Tab>;
  const first = await browser.open(() => {
    second = browser.open();
  });
  const tabs = [first, await second];
  await Promise.all(tabs.map(ready));
  for (const tab of tabs) expect(await board(tab, 'A').titles()).toEqual(STARTERS);

  const addToBoth = (inputs) => {
    for (let round = 0; round < 10; round++) {
      for (const input of inputs) {
        input.value = `Task ${round}`;
        input.dispatchEvent(new Event('input'));
        input.dispatchEvent(new KeyboardEvent('keydown', { key: 'Enter' }));
      }
    }
  };
  await Promise.all(tabs.map(({ page }) => page.getByLabel('New task').evaluateAll(addToBoth)));
  const ids = Array.from({ length: 45 }, (_, index) => `#${index + 1}`);
  for (const tab of tabs) await expect.poll(board(tab, 'A').ids).toEqual(ids);

  const [here, there] = tabs.map(race);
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

  // A round's line is at its longest once it has a time.
  for (const width of [1280, 1080, 768, 390, 320]) {
    await first.page.setViewportSize({ width, height: 800 });
    expect(await overflowing(first, 'html, #race, .round'), `at ${width} px`).toEqual([]);
  }
  await expectNoErrors(...tabs);
});

test("the inspector marks the race's lost updates, and a race that it breaks off can run again", async ({
  browser,
}) => {
  const tab = await ready(await browser.open());
  const [inspector, { button: run, status, score, expectHonestResult }] = [inspectorIn(tab), race(tab)];

  await run.press('Enter');
  const plainTotal = await expectHonestResult();
  expect(await hasFocus(run)).toBe(true);
  expect(await tab.page.locator('[data-ability$="racer" i]').count()).toBe(0);
  const racers = ['Racer', 'Serial racer'].flatMap((name) => [1, 2, 3, 4].map((number) => `${name} #${number}`));
  await expect
    .poll(async () => (await inspector.contexts()).filter((context) => /racer/i.test(context)).sort())
    .toEqual(racers.map((racer) => `${racer} ended: terminated`));
  // A handler's writes are one change, so a round that added twice in one handler would fall short of this.
  const changes = async () => Number((await inspector.counts())[0].replace(/\D/g, ''));
  await expect.poll(changes).toBeGreaterThanOrEqual(3000);
  // Hundreds of plain writes overlap in a round. If none does, the racers have been made to take turns.
  expect(plainTotal).toBeLessThan(1000);
  // The serial round comes last, so the latest lost update would be its own if it had any.
  await inspector.press('Previous lost update');
  expect(await inspector.details()).toMatch(/Write by Racer.*had read AppStorageV2\["race_\w+"\]\.total/s);

  // The racers' scripts are held back, so that the race cannot be over before the kill.
  let release: () => void;
  const released = new Promise<void>((resolve) => {
    release = resolve;
  });
  await browser.context.route(/RacerAbility/, (route) => released.then(() => route.continue()));
  await run.click();
  await inspector.press('Kill Racer #5');
  release();
  await expect.poll(status).toMatch(/^The race did not finish\. .*Racer/);
  expect(await score('Serial handlers')).toBe('0 of 1,000');

  await run.click();
  await expectHonestResult();
  await expectNoErrors(tab);
});

test("the race's sentence follows the totals", () => {
  const usual = { plain: 300, transaction: 1000, serial: 1000 };
  expect(explain(usual)).toMatch(/^Plain writes lost 700 .* serial handlers lost none/);
  expect(explain({ ...usual, plain: 1000 })).toMatch(/lost nothing this time/);
  expect(explain({ ...usual, transaction: 999 })).toMatch(/^Transactions .*a bug/);
  expect(explain({ ...usual, serial: 999 })).toMatch(/^Serial handlers .*a bug/);
});

test('a round shows its time only once it is over', () => {
  expect([formatScore(12), formatScore(1000, 1460)]).toEqual(['12 of 1,000', '1,000 of 1,000 in\u00a01.5\u00a0s']);
});

test('a killed ability starts again in its place, with the shared state and a new LocalStorage', async ({
  browser,
}) => {
  const tab = await ready(await browser.open());
  const [a, b] = [board(tab, 'A'), board(tab, 'B')];
  const statuses = () => tab.page.locator('.slot > footer').getByRole('status').allTextContents();
  await a.hideDone.click();
  await a.add('Before');
  await expect.poll(a.titles).toEqual([...OPEN_STARTERS, 'Before']);

  await button(tab, 'Kill Board A').click();
  await expect.poll(inspectorIn(tab).contexts).toContain('Board A #1 ended: killed');
  await inspectorIn(tab).press('Kill Overview #1');
  await expect.poll(statuses).toEqual(['The page killed it.', 'In its own worker', 'The page killed it.']);
  expect(await tab.page.locator('.ark-window').count()).toBe(1);
  await b.add('Meanwhile');
  await button(tab, 'Start Overview again').click();
  await button(tab, 'Start Board A again').click();

  await ready(tab);
  await expect.poll(a.titles).toEqual([...STARTERS, 'Before', 'Meanwhile']);
  await expect.poll(overview(tab).latest).toBe('Board B added #7');
  expect(await tab.page.locator('.ark-window-title').allTextContents()).toEqual(['Board A', 'Board B', 'Overview']);
  await expectNoErrors(tab);
});

test('the keyboard alone works it, and the focus stays in sight', async ({ browser }) => {
  const tab = await ready(await browser.open());
  const { keyboard } = tab.page;
  const [a, b] = [board(tab, 'A'), board(tab, 'B')];
  // The last, because the inspector's host matches too.
  const focused = tab.page.locator(':focus').last();
  /** Every stop on the way has to have a name and a ring. */
  async function tabTo(target: Locator, key = 'Tab') {
    for (let stops = 0; stops < 20 && !(await hasFocus(target)); stops++) {
      await keyboard.press(key);
      const stop = await focused.evaluate((element) => ({
        name: element.ariaLabel ?? element.textContent,
        ring: getComputedStyle(element).outlineStyle,
      }));
      expect(stop).toEqual({ name: expect.stringMatching(/\w/), ring: 'solid' });
    }
    expect(await hasFocus(target)).toBe(true);
  }

  await tabTo(tab.page.getByRole('link', { name: 'Open a second tab' }));
  await tabTo(a.input);
  await keyboard.type('Buy rice\n');
  await expect.poll(a.titles).toEqual([...STARTERS, 'Buy rice']);

  await tabTo(a.region.getByRole('button', { name: 'Delete Open a second tab' }));
  await keyboard.press('Enter');
  await expect.poll(a.titles).not.toContain('Open a second tab');
  expect(await focused.textContent()).toContain('Kill a window');

  await tabTo(button(tab, 'Kill Board A'));
  await keyboard.press('Enter');
  await expect.poll(() => focused.textContent()).toBe('Start Board A again');

  // Board B hides a task that is done.
  await tabTo(b.box('Run the race'));
  await keyboard.press('Space');
  await expect.poll(b.titles).not.toContain('Run the race');
  expect(await focused.textContent()).toContain('Buy rice');

  await tabTo(b.region.getByRole('button', { name: 'Close' }), 'Shift+Tab');
  await keyboard.press('Enter');
  await expect.poll(() => focused.allTextContents()).toEqual(['Start Board B again']);
  await keyboard.press('Enter');
  await expect.poll(b.titles).toContain('Buy rice');

  await tabTo(overview(tab).theme('System'));
  await keyboard.press('ArrowRight');
  await keyboard.press('ArrowRight');
  await expect.poll(() => looks(tab)).toEqual(['dark', 'dark', 'dark']);
  await tabTo(race(tab).button);
  await tabTo(button(tab, 'Kill Overview #1'));
  await expectNoErrors(tab);
});

test('its TypeScript is strictly typed', () => expect(tsc(ROOT)).toBe(''));

test('built for production, it keeps the theme and the tasks through a reload and a restart', async ({ browser }) => {
  const outDir = join(folder, 'site');
  const customLogger = { ...createLogger('silent'), warn: vi.fn() };
  await build({ root: ROOT, base: './', logLevel: 'warn', customLogger, build: { outDir, emptyOutDir: true } });
  expect(customLogger.warn.mock.calls).toEqual([]);
  const site = await serve(outDir);
  onTestFinished(() => void site.close());
  browser.url = site.url;
  browser.options = { colorScheme: 'dark' };

  const tab = await ready(await browser.open());
  expect(await looks(tab)).toEqual(['dark', 'dark', 'dark']);
  await overview(tab).theme('Light').click();
  await expect.poll(() => looks(tab)).toEqual(['light', 'light', 'light']);
  for (const title of STARTERS) await board(tab, 'A').remove(title);
  await board(tab, 'A').region.getByText('Nothing to do').waitFor();
  await expect.poll(board(tab, 'A').saveStatus).toMatch(/Shared and saved$/);

  await tab.page.reload();
  await ready(tab);
  expect([await board(tab, 'A').titles(), await looks(tab)]).toEqual([[], ['light', 'light', 'light']]);
  await board(tab, 'A').add('Still here');
  await expect.poll(board(tab, 'A').saveStatus).toMatch(/Shared and saved$/);
  await expectNoErrors(tab);

  await browser.quit();
  const next = await ready(await browser.open());
  expect(await board(next, 'A').titles()).toEqual(['Still here']);
  expect(await overview(next).theme('Light').isChecked()).toBe(true);
  expect([await overview(next).latest(), await looks(next)]).toEqual(['No changes yet', ['light', 'light', 'light']]);
  // These need a traced field, a computed value and a method, so the objects have come back with their classes.
  await board(next, 'A').box('Still here').click();
  await expect.poll(overview(next).progress).toBe('1 of 1');
  await board(next, 'A').add('New');
  await expect.poll(board(next, 'B').ids).toEqual(['#7']);
  await race(next).button.click();
  await race(next).expectHonestResult();
  await expectNoErrors(next);
});

test('a task that the disk has no room for is shared, and shown as not saved', async ({ browser }) => {
  const tab = await browser.open(async (page) => {
    const devtools = await page.context().newCDPSession(page);
    await devtools.send('Storage.overrideQuotaForOrigin', { origin: new URL(browser.url).origin, quotaSize: 1 });
  });
  await ready(tab);

  await board(tab, 'A').add('No room');

  await expect.poll(board(tab, 'A').saveStatus).toMatch(/Not saved\. ./);
  await expect.poll(board(tab, 'B').titles).toContain('No room');
});

test('a slot says why its ability cannot start, and starts it once it can', async ({ browser }) => {
  const tab = await browser.open((page) =>
    page.context().route(/OverviewAbility\.ets(\?import)?$/, (route) => route.abort()),
  );
  const again = button(tab, 'Start Overview again');

  await again.waitFor();
  expect(await tab.page.locator('.slot > footer').last().textContent()).toMatch(/Overview.*start/);
  await browser.context.unrouteAll();
  await again.click();

  await expect.poll(overview(tab).progress).toBe('1 of 5');
});

test('the page says why when the app cannot start', async ({ browser }) => {
  const tab = await browser.open((page) => page.addInitScript(() => delete globalThis.BroadcastChannel));

  await expect.poll(() => tab.page.getByRole('alert').textContent()).toMatch(/no BroadcastChannel/);
  expect(await race(tab).button.isDisabled()).toBe(true);
});
