/** A site ships the parts of the UI runtime that its pages use, and no others. */

import { mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, inject } from 'vitest';
import { test } from '../browser/support/browser.ts';
import { node } from '../browser/support/installed.ts';
import { serveUntilEnd } from '../browser/support/two-abilities.ts';
import { pageV1 } from '../pages/support/sources.ts';

const ability = (more = '') => `import { UIAbility } from 'arkstage'; ${more}
  export default class Main extends UIAbility { onWindowStageCreate(stage) { stage.loadContent('pages/Index') } }`;

const COUNTER = pageV1(
  '@State count: number = 0',
  "Text('Count ' + this.count).fontSize(20).margin(8); Button('Add').width(100).onClick(() => { this.count++ })",
);

/** Builds an app with one ability, and opens it. */
async function open(browser, files, settings = '') {
  const root = mkdtempSync(join(inject('appFolder'), 'parts-'));
  const all = {
    'index.html':
      '<!doctype html><link rel="icon" href="data:,"><main></main><script type="module" src="./main.ts"></script>',
    'vite.config.js': `import { arkstage } from 'arkstage/vite'; export default { base: './', plugins: [arkstage()], ${settings} };`,
    'main.ts': `import { startApp } from 'arkstage/host'; import worker from './app/Main.ts?ability';
      const app = await startApp({ bundleName: 'org.example.parts', container: document.querySelector('main'), abilities: { Main: { worker } } });
      await app.startAbility({ abilityName: 'Main' });
      document.title = 'started';`,
    'app/Main.ts': ability(),
    ...files,
  };
  for (const [path, text] of Object.entries(all)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  node('node_modules/vite/bin/vite.js', 'build', root);
  const { url, served } = await serveUntilEnd(join(root, 'dist'));
  browser.url = url;
  const tab = await browser.open();
  await expect.poll(async () => tab.errors[0] ?? (await tab.page.title())).toBe('started');
  const assets = join(root, 'dist/assets');
  return {
    ...tab,
    fetchedBytes: () => [...new Set(served)].reduce((sum, file) => sum + gzipSync(readFileSync(file)).length, 0),
    code: readdirSync(assets)
      .map((name) => readFileSync(join(assets, name), 'utf8'))
      .join(),
  };
}

test('a page of Column, Text and Button adds at most 15 kB gzipped, and nothing that it does not use', async ({
  browser,
}) => {
  const without = await open(browser, {});
  const { page, fetchedBytes, code } = await open(browser, { 'app/pages/Index.ets': COUNTER });
  await page.getByText('Add').click();
  await page.getByText('Count 1').waitFor();
  expect(fetchedBytes() - without.fetchedBytes()).toBeLessThanOrEqual(15_000);
  expect(without.code).not.toContain('ark-window');
  expect(
    code.match(/ark-swiper|NavDestination|pushUrl|showToast|linear-gradient|onDatasetChange|getStringSync/g),
  ).toBeNull();
});

test("a page that imports from ArkUI's kit gets no feature that it does not use", async ({ browser }) => {
  const source = `import { promptAction } from '@kit.ArkUI'
    ${pageV1('', "Button('Say').onClick(() => promptAction.showToast({ message: 'said' }))")}`;
  const { code } = await open(browser, { 'app/pages/Index.ets': source });
  expect(code).toContain('showToast');
  expect(code.match(/BuilderNode|applyNormalAttribute|springMotion|PanGesture|OffscreenCanvas|loadUrl/g)).toBeNull();
});

test.for([
  ['with the page', ''],
  ['apart from the page', 'worker: { plugins: () => [] }'],
])(
  'built %s, a site has what any module of the ability uses, however it is reached',
  async ([, settings], { browser }) => {
    const files = {
      'app/Main.ts': ability("globalThis.later = () => import('https://example.invalid/never.js')"),
      'app/pages/Index.ets': `import { Gauge, say } from '../parts/index'
      ${pageV1('', "Gauge(); Button('Say').onClick(() => say(this.getUIContext()))")}`,
      'app/parts/index.ts': `export { Gauge } from './Gauge.ets';
      export const say = async (ui) => (await import('./say.ts')).default(ui);`,
      'app/parts/say.ts': "export default (ui) => ui.getPromptAction().showToast({ message: 'said', duration: 9000 });",
      'app/parts/Gauge.ets': `@Styles function faint() { .opacity(0.5) }
      @Component export struct Gauge { build() { Progress({ value: 3 }).faint() } }`,
    };
    const { page, errors, code } = await open(browser, files, settings);
    await page.getByText('Say').click();
    await page.getByText('said').waitFor();
    expect(await page.getByRole('progressbar').evaluate((bar) => getComputedStyle(bar).opacity)).toBe('0.5');
    expect([errors, code.includes('ark-swiper')]).toEqual([[], false]);
  },
);

test("ArkTS's classes keep their names in a minified site, since a name is a default key", async ({ browser }) => {
  const source = `import { AppStorageV2 } from '@kit.ArkUI'
    AppStorageV2.connect(NavPathStack, () => new NavPathStack())
    ${pageV1('', "Text([AppStorageV2.keys(), Scroller.name, NavPathInfo.name].join(' '))")}`;
  const { page } = await open(browser, { 'app/pages/Index.ets': source });
  await expect.poll(() => page.locator('.ark-Text').textContent()).toBe('NavPathStack Scroller NavPathInfo');
});
