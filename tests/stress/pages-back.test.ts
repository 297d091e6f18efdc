import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished } from 'vitest';
import { serve, test } from '../browser/support/browser.ts';
import { navigateAway, WITH_PAGE_CACHE } from '../browser/support/page-states.ts';
import { pageV1 } from '../pages/support/sources.ts';
import { arkstage, devServer, INDEX, MAIN, MODULE, PAGES, page, projectWith, SMALLEST } from '../support/projects.ts';
import { siteWith } from './support/pages.ts';

/** Its destinations are numbered from 1. While one is locked, it refuses Back and counts the presses. */
const SECTION = `@Component struct Section {
  name: string = ''; mode: NavigationMode = NavigationMode.Stack; stack: NavPathStack = new NavPathStack()
  @State refused: number = -1
  open(count: number) { while (count--) this.stack.pushPathByName(this.name + (this.stack.size() + 1), null) }
  @Builder map(path: string) {
    NavDestination() {
      Text('In ' + path); Text('refused ' + this.refused)
      Button('Deeper').onClick(() => this.open(1)); Button('Far').onClick(() => this.open(24))
      Button('Home').onClick(() => this.stack.clear())
      Button('Lock').onClick(() => { this.refused = 0 })
      Button('Work').onClick(() => { for (const end = Date.now() + 500; Date.now() < end; ) {} })
    }.onBackPressed(() => this.refused >= 0 && ++this.refused < 3)
  }
  build() {
    Navigation(this.stack) { Button('Open ' + this.name).onClick(() => this.open(1)) }
      .navDestination(this.map).mode(this.mode)
  }
}`;
const withSections = (content: string, members = '') => `${SECTION}\n${pageV1(members, content)}`;
const PLAIN = withSections("Section({ name: 'a' })");

const open = siteWith({
  Plain: PLAIN,
  Tabbed: withSections(`Tabs() {
    TabContent() { Section({ name: 'a' }) }.tabBar('First')
    TabContent() { Section({ name: 'b' }) }.tabBar('Second') }`),
  Swiped: withSections("Swiper() { Section({ name: 'a' }); Section({ name: 'b' }) }.height(500)"),
  Routed: withSections(
    `Button('Next').onClick(() => this.getUIContext().getRouter().pushUrl({ url: 'pages/Plain' }))
     Section({ name: 'r' }).height(400)`,
  ),
  Asking: pageV1('@State asked: number = 0; onBackPress() { return ++this.asked < 2 }', "Text('asked ' + this.asked)"),
  Split: withSections(
    `Navigation(this.outer) {
       Button('Beside').onClick(() => this.outer.pushPathByName('beside', null)); Section({ name: 'a' }).height(400)
     }.navDestination(this.map)`,
    'outer: NavPathStack = new NavPathStack(); @Builder map() { NavDestination() { Text("In beside") } }',
  ),
});

const back = (page) => page.evaluate(() => void setTimeout(() => history.back()));
/** Waits until the site has this many entries to go back through. */
const entries = (page, count: number) =>
  expect.poll(() => page.evaluate(() => history.state?.arkstageDepth)).toBe(count);

async function descend(page, depth: number) {
  for (let each = 1; each <= depth; each++) {
    await page.getByRole('button', { name: each > 1 ? 'Deeper' : 'Open a' }).click();
    await entries(page, each);
  }
}

async function leavesWithOnePress(page) {
  await entries(page, 0);
  await back(page);
  await expect.poll(() => page.url()).toBe('about:blank');
}

describe("the window's Back", () => {
  test('goes to the page of a Swiper that shows', async ({ browser }) => {
    const { page, press, see } = await open(browser, 'Swiped');
    await press('Open a');
    await page.getByRole('tab').nth(1).click();
    await press('Open b');
    await page.getByRole('tab').nth(0).click();
    await page.getByRole('button', { name: 'Back', exact: true }).click();
    await see('Open a');
    await page.getByRole('tab').nth(1).click();
    await see('In b1');
  });

  test('leaves an arrow to its own stack, in the home content of a Navigation that is split', async ({ browser }) => {
    const { page, press, see } = await open(browser, 'Split', { width: 900, height: 640 });
    for (const text of ['Open a', 'Beside']) await press(text);
    await see('In beside');
    await page.getByRole('button', { name: 'Previous page' }).first().click();
    await see('Open a');
    await see('In beside');
  });
});

describe("the browser's Back", () => {
  test('goes through destinations and pages, and then leaves', async ({ browser }) => {
    const { page, press, see } = await open(browser, 'Routed');
    for (const text of ['Open r', 'Next', 'Open a']) await press(text);
    await entries(page, 3);
    for (const text of ['Open a', 'In r1', 'Open r']) {
      await back(page);
      await see(text);
    }
    await leavesWithOnePress(page);
  });

  test("has no entries left after the app's own buttons, and Forward does nothing", async ({ browser }) => {
    const { page, press, see } = await open(browser, 'Plain');
    await descend(page, 3);
    await page.getByRole('button', { name: 'Previous page' }).click();
    await entries(page, 2);
    await page.evaluate(() => {
      history.forward();
      return new Promise((arrived) => addEventListener('popstate', arrived));
    });
    await entries(page, 2);
    await see('In a2');
    await press('Home');
    await leavesWithOnePress(page);
  });

  test('follows the tab that shows', async ({ browser }) => {
    const { page, press, see } = await open(browser, 'Tabbed');
    await press('Open a');
    await entries(page, 1);
    await press('Second');
    await entries(page, 0);
    for (const text of ['Open b', 'First']) await press(text);
    await entries(page, 2);
    await back(page);
    await see('Open a');
    await leavesWithOnePress(page);
  });

  test('can be refused, and adds no entry without a gesture, which would make Chromium skip all', async ({
    browser,
  }) => {
    const { page, press, see } = await open(browser, 'Plain');
    for (const text of ['Open a', 'Lock']) await press(text);
    await page.evaluate(() => {
      history.pushState = () => console.error('An entry was added.');
    });
    for (const text of ['refused 1', 'refused 2', 'Open a']) {
      await entries(page, 1);
      await back(page);
      await see(text);
    }
    await leavesWithOnePress(page);
  });

  test("asks the first page's onBackPress, and leaves with the press that it lets through", async ({ browser }) => {
    const { page, see } = await open(browser, 'Asking');
    await entries(page, 1);
    await back(page);
    await see('asked 1');
    await entries(page, 1);
    await back(page);
    await expect.poll(() => page.url()).toBe('about:blank');
  });

  test('counts each of several quick presses while the worker is busy', async ({ browser }) => {
    const { page, press, see } = await open(browser, 'Plain');
    await descend(page, 4);
    await press('Work');
    await page.evaluate(async () => {
      for (const steps of [-1, -2]) {
        history.go(steps);
        await new Promise((arrived) => addEventListener('popstate', arrived));
      }
    });
    await see('In a1');
    await entries(page, 1);
  });

  test('goes through a stack that is deeper than its entries', async ({ browser }) => {
    const { page, press, see } = await open(browser, 'Plain');
    for (const text of ['Open a', 'Far']) await press(text);
    for (let depth = 25; depth; depth--) {
      await see(`In a${depth}`);
      await entries(page, Math.min(depth, 20));
      await back(page);
    }
    await leavesWithOnePress(page);
  });

  test('has no entries left after a reload', async ({ browser }) => {
    const { page, see } = await open(browser, 'Plain');
    await descend(page, 2);
    await page.reload();
    await see('Plain');
    await leavesWithOnePress(page);
  });

  test('goes on after the back/forward cache', async ({ browser }) => {
    browser.options = WITH_PAGE_CACHE;
    const { page } = await open(browser, 'Plain');
    await descend(page, 2);
    const devtools = await browser.context.newCDPSession(page);
    // Playwright loses track of a page that has been in the cache.
    const run = async (expression) => (await devtools.send('Runtime.evaluate', { expression })).result.value;
    await page.route('**/away.html', (route) => route.fulfill({ contentType: 'text/html', body: 'away' }));
    expect(await (await navigateAway({ page }))()).toEqual([]);
    for (const text of ['In a1', 'Open a']) {
      await run('history.back()');
      await expect.poll(() => run('document.body.innerText')).toContain(text);
    }
    expect(await run('history.state.arkstageDepth')).toBe(0);
  });

  test('in dev too, goes to the foreground window, and leaves from the first', async ({ browser }) => {
    const { project } = projectWith({
      [MODULE]: SMALLEST[MODULE].replace('}],', "}, { name: 'Other', srcEntry: './ets/Other.ets' }],"),
      [PAGES]: '{ "src": ["pages/Index", "pages/Other"] }',
      [INDEX]: withSections(
        `Button('Start').onClick(() => getContext(this).startAbility({ abilityName: 'Other' }))
         Section({ name: 'a' }).height(400)`,
      ),
      [`${MAIN}/ets/Other.ets`]: SMALLEST[`${MAIN}/ets/Main.ets`].replace('Index', 'Other').replace('Main', 'Other'),
      [`${MAIN}/ets/pages/Other.ets`]: withSections("Section({ name: 'b' })"),
    });
    browser.url = await devServer(['dist/cli.js', 'dev', project]);
    const { page } = await browser.open();
    const text = (content) => page.getByText(content, { exact: true });
    for (const each of ['Open a', 'Start', 'Open b']) await text(each).click();
    await entries(page, 3);
    await text('In a1').click();
    await entries(page, 1);
    await text('In b1').click();
    await entries(page, 3);
    await page.evaluate(() => history.go(-2));
    await text('Open b').waitFor();
    await page.locator('[data-ability=Main][data-foreground]').getByText('In a1').waitFor();
    await back(page);
    await text('Open a').waitFor();
    await leavesWithOnePress(page);
  });

  test('closes a window that does not navigate, if its ability says so', async ({ browser }) => {
    const { project, out } = projectWith({
      [MODULE]: SMALLEST[MODULE].replace('}],', "}, { name: 'Other', srcEntry: './ets/Other.ets' }],"),
      [INDEX]: page("Button('Start').onClick(() => getContext(this).startAbility({ abilityName: 'Other' }))"),
      [`${MAIN}/ets/Other.ets`]: SMALLEST[`${MAIN}/ets/Main.ets`].replace(
        'Main extends UIAbility {',
        'Other extends UIAbility { onBackPressed() { return false }',
      ),
    });
    expect(arkstage(['build', project, '--out', out]).status).toBe(0);
    const server = await serve(out);
    onTestFinished(() => void server.close());
    browser.url = server.url;
    const tab = await browser.open();
    await tab.page.getByText('Start').click();
    await entries(tab.page, 1);
    await back(tab.page);
    await tab.page.locator('[data-ability=Other]').waitFor({ state: 'detached' });
    await leavesWithOnePress(tab.page);
  });

  test('costs a site that never navigates nothing', () => {
    const { project, out } = projectWith();
    expect(arkstage(['build', project, '--out', out]).status).toBe(0);
    const scripts = readdirSync(out, { recursive: true }).filter((name) => name.endsWith('.js'));
    expect(scripts.filter((name) => /popstate|BrowserBack/.test(readFileSync(join(out, name), 'utf8')))).toEqual([]);
  });
});
