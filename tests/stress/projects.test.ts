import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, onTestFinished } from 'vitest';
import { serve, test } from '../browser/support/browser.ts';
import { withDatabase } from '../browser/support/database.ts';
import { folderWith } from '../support/folder.ts';
import {
  arkstage,
  CHECKOUT,
  devServer,
  fingerprint,
  INDEX,
  MAIN,
  MODULE,
  moduleWith,
  page,
  projectWith,
  STRINGS,
} from '../support/projects.ts';

const installed = () => join(inject('appFolder'), 'node_modules/arkstage');
const fromWindows = (text, encoding = 'utf8') => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, encoding);
const strings = (values) =>
  JSON.stringify({ string: Object.entries(values).map(([name, value]) => ({ name, value })) }, null, 2);

const awkwardProject = () =>
  projectWith(
    {
      'AppScope/app.json5': fromWindows("// 应用\n{ app: { bundleName: 'org.example.a', label: '$string:name', }, }"),
      'AppScope/resources/base/element/string.json': strings({ name: '<b>应用</b>' }),
      [MODULE]: fromWindows(moduleWith("srcEntry: '.\\\\ets\\\\舞台.ts',", "label: '$string:name'")),
      [STRINGS]: fromWindows(strings({ name: 'overridden', hello: '你好，%s' }), 'utf16le'),
      [`${MAIN}/ets/舞台.ts`]: `import { AbilityStage } from '@kit.AbilityKit'
        export default class Stage extends AbilityStage { onCreate() { AppStorage.setOrCreate('who', '世界') } }`,
      [`${MAIN}/resources/rawfile/图 #1.svg`]: '<svg xmlns="http://www.w3.org/2000/svg" width="7" height="7"/>',
      [INDEX]: fromWindows(
        page(
          "Text($r('app.string.hello', AppStorage.get('who')))\nBadge()\nImage($rawfile('图 #1.svg'))",
          "import { Badge } from '@my/parts'",
        ),
      ),
      'entry/oh-package.json5': "{ dependencies: { '@my/parts': 'file:../parts' } }",
      'parts/oh-package.json5': "{ main: 'Index.ets' }",
      'parts/Index.ets': "export { Badge } from './src/main/ets/徽 章'",
      'parts/src/main/module.json5': "{ module: { name: 'parts', type: 'har' } }",
      'parts/src/main/ets/徽 章.ets': "@Component export struct Badge { build() { Text($r('app.string.badge')) } }",
      'parts/src/main/resources/base/element/string.json': strings({ badge: 'from a library' }),
    },
    '我的 app #1 100%',
  );

async function expectAwkwardPage({ page, errors }) {
  await page.getByText('from a library').waitFor();
  expect((await page.innerText('[data-ability="Main"]')).split(/\n+/)).toEqual([
    '<b>应用</b>',
    '你好，世界',
    'from a library',
  ]);
  await expect.poll(() => page.locator('img').evaluate((image) => image.naturalWidth)).toBe(7);
  expect([await page.title(), errors]).toEqual(['<b>应用</b>', []]);
}

async function buildFor(browser, project, out = folderWith({})) {
  const before = fingerprint(project);
  expect(arkstage(['build', project, '--out', out], installed())).toMatchObject({ status: 0, stderr: '' });
  expect(fingerprint(project)).toEqual(before);
  const server = await serve(out, { 'content-security-policy': "default-src 'self'" });
  onTestFinished(server.close);
  browser.url = server.url;
}

test('the café takes an order in one window and serves it in another, after a restart and in Chinese', async ({
  browser,
}) => {
  await buildFor(browser, join(CHECKOUT, 'examples/cafe'));
  const first = await browser.open();
  await first.page.getByText('Open a kitchen').click();
  await first.page.getByText('No orders').waitFor();
  await first.page.getByText('Oolong').click();
  await first.page.getByPlaceholder('Name on the cup').pressSequentially('Mei');
  await first.page.getByText('Place order').click();
  await first.page.locator('[data-ability="Kitchen"]').getByText('Mei').waitFor();
  await expect.poll(async () => JSON.stringify(await withDatabase(first, {}, 'com.example.cafe'))).toContain('Mei');
  await browser.quit();

  browser.options = { locale: 'zh-CN', colorScheme: 'dark' };
  const { page, errors } = await browser.open();
  await page.getByText('等待中：1').waitFor();
  await page.getByText('打开厨房').click();
  await page.getByText('出餐').click();
  await page.getByText('等待中：0').waitFor();
  expect(await page.locator('[data-ability][data-dark]').count()).toBe(2);

  for (const name of ['Kitchen', 'Till']) await page.locator(`[data-ability="${name}"]`).getByLabel('Close').click();
  await page.getByText('Start again').click();
  await page.getByText('等待中：0').waitFor();
  expect([first.errors, errors]).toEqual([[], []]);
});

test('a project as Windows saves it, with a stage and a library, builds and runs', async ({ browser }) => {
  const { project, out } = awkwardProject();
  await buildFor(browser, project, out);
  await expectAwkwardPage(await browser.open());
});

test('the dev server shows a change, then a mistake, then its repair', async ({ browser }) => {
  const { project } = awkwardProject();
  const before = fingerprint(project);
  browser.url = await devServer([join(installed(), 'dist/cli.js'), 'dev', project]);
  const tab = await browser.open();
  await expectAwkwardPage(tab);
  expect(fingerprint(project)).toEqual(before);

  writeFileSync(join(project, STRINGS), strings({ hello: 'Hello, %s' }));
  await tab.page.getByText('Hello, 世界').waitFor();
  writeFileSync(join(project, INDEX), page('Gadget()'));
  await tab.page
    .getByText(/Index\.ets:4:1: Unknown component Gadget/)
    .first()
    .waitFor();
  writeFileSync(join(project, INDEX), page("Text('repaired')"));
  await tab.page.getByText('repaired').waitFor();
});
