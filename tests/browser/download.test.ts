/** What a built site makes a browser fetch, and from where. */

import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, inject, onTestFinished } from 'vitest';
import { CHECKOUT } from '../support/projects.ts';
import { serve, test } from './support/browser.ts';
import { node } from './support/installed.ts';

const APART = 'worker: { plugins: () => [] }';
const CORS = { 'access-control-allow-origin': '*' };

/** The README's app with two kinds of ability. Its title shows how often each has been called. */
function twoAbilities() {
  const root = mkdtempSync(join(inject('appFolder'), 'two-'));
  cpSync(join(CHECKOUT, 'bench/sizes'), root, { recursive: true });
  const edit = (file: string, change: (text: string) => string) =>
    writeFileSync(join(root, file), change(readFileSync(join(root, file), 'utf8')));
  edit('index.html', (html) => html.replace('<title>', '<link rel="icon" href="./icon.svg"><title>'));
  writeFileSync(join(root, 'icon.svg'), '<svg xmlns="http://www.w3.org/2000/svg"/>');

  function build(base = './', settings = '') {
    const config = `import { arkstage } from 'arkstage/vite';
      export default { base: '${base}', plugins: [arkstage()], build: { assetsInlineLimit: 0 }, ${settings} };`;
    writeFileSync(join(root, 'vite.config.js'), config);
    node('node_modules/vite/bin/vite.js', 'build', root);
  }
  return { site: join(root, 'dist'), edit, build };
}

async function serveUntilEnd(folder: string, headers = {}) {
  const server = await serve(folder, headers);
  onTestFinished(server.close);
  return server;
}

async function openUntil(browser, title: string) {
  const tab = await browser.open();
  await expect.poll(async () => tab.errors[0] ?? (await tab.page.title())).toBe(title);
  return tab;
}

const gzippedKb = (files: string[]) => files.reduce((sum, file) => sum + gzipSync(readFileSync(file)).length, 0) / 1000;

test('a page, two kinds of ability and the hub are at most 75 kB gzipped, and one kind at most 4', async ({
  browser,
}) => {
  const { site, build } = twoAbilities();
  build();
  const { url, served } = await serveUntilEnd(site);
  browser.url = url;
  const { page } = await openUntil(browser, '1 1');

  const files = [...new Set(served)].filter((file) => !file.endsWith('.svg'));
  expect(gzippedKb(files)).toBeLessThanOrEqual(75);

  // Each further file would delay every start.
  const fetchedBy = (worker) => worker.evaluate(() => performance.getEntriesByType('resource').map(({ name }) => name));
  const second = page.workers()[1];
  const fetched = (await fetchedBy(second)).map((name) => join(site, name.slice(url.length)));
  expect([second.url(), ...fetched].map((name) => basename(name).slice(0, -12))).toEqual([
    'ability',
    'arkstage',
    'Two',
  ]);
  expect(gzippedKb(fetched.slice(1))).toBeLessThanOrEqual(4);
  expect(await second.evaluate(() => self.name)).toBe('Two');
});

test("a change to an ability renames its file and the page's, but neither the runtime's nor the hub's", () => {
  const { site, edit, build } = twoAbilities();
  build();
  const before = readdirSync(join(site, 'assets'));
  edit('Two.ts', (code) => code.replace('+ 1', '+ 2'));
  build();
  const renamed = readdirSync(join(site, 'assets')).filter((name) => !before.includes(name));
  expect(renamed.map((name) => name.slice(0, -12))).toEqual(['Two', 'index']);
});

test("the runtime's file is fit for the code cache: its hint comes first, and no worker imports it statically", () => {
  const { site, build } = twoAbilities();
  build();
  const names = readdirSync(join(site, 'assets'));
  const codeOf = (start) =>
    readFileSync(join(site, 'assets', names.find((name) => name.startsWith(start)) ?? ''), 'utf8');

  expect(codeOf('arkstage-').split('\n')[0]).toBe('//# allFunctionsCalledOnLoad');
  for (const script of ['ability-', 'hub-']) expect(codeOf(script).match(/\bimport\W/g)).toEqual(['import(']);
});

test('an ability whose worker cannot fetch the runtime fails to start, and the error names the file', async ({
  browser,
}) => {
  const { site, edit, build } = twoAbilities();
  edit('main.ts', (code) => `${code}globalThis.app = app;`);
  build();
  browser.url = (await serveUntilEnd(site, { 'cache-control': 'no-store' })).url;
  const { page } = await openUntil(browser, '1 1');
  await page.waitForFunction(() => globalThis.app);
  await page.evaluate(() => globalThis.app.abilities()[0].terminate());
  rmSync(join(site, 'assets', readdirSync(join(site, 'assets')).find((name) => name.startsWith('arkstage-')) ?? ''));

  const starting = page.evaluate(() => globalThis.app.startAbility({ abilityName: 'One' }));
  await expect(starting).rejects.toThrow(/One failed to start: .*assets\/arkstage-/);
});

/** Serves the site's page from one origin and its other files from another, under the policy of docs/bundlers.md. */
async function onTwoOrigins(browser, { settings = '', options = '', workerSources = 'blob:' }) {
  const { site, edit, build } = twoAbilities();
  const cdn = await serveUntilEnd(site, CORS);
  edit('main.ts', (code) => `${code.replace('bundleName:', `${options} bundleName:`)}globalThis.app = app;`);
  build(cdn.url, settings);
  cpSync(join(inject('appFolder'), 'node_modules/arkstage/dist/hub.js'), join(site, 'hub.js'));
  const { origin } = new URL(cdn.url);
  const policy = `default-src 'self' ${origin}; worker-src 'self' ${origin} ${workerSources}`;
  const home = await serveUntilEnd(site, { 'content-security-policy': policy });
  browser.url = home.url;
  return () => [...new Set(home.served.map((file) => basename(file)))];
}

const modeOf = ({ page }) => page.evaluate(() => globalThis.app?.status.mode);

test.for([
  ['that share the runtime', ''],
  ['that are built apart', APART],
])('workers %s start from another origin, and tabs elect a hub', async ([, settings], { browser }) => {
  const fromHome = await onTwoOrigins(browser, { settings });
  const first = await openUntil(browser, '1 1');
  const second = await openUntil(browser, '2 2');
  await expect.poll(() => first.page.title()).toBe('2 2');
  await expect.poll(() => modeOf(second)).toBe('elected-worker');
  expect([fromHome(), first.errors, second.errors]).toEqual([['index.html'], [], []]);
});

test("with a copy of the hub on the page's origin, such a site has a SharedWorker", async ({ browser }) => {
  const fromHome = await onTwoOrigins(browser, { options: "hubUrl: './hub.js'," });
  const tab = await openUntil(browser, '1 1');
  await expect.poll(() => modeOf(tab)).toBe('shared-worker');
  expect([fromHome(), tab.errors]).toEqual([['index.html', 'hub.js'], []]);
});

test.for([
  ['the hub', ''],
  ['an ability', "hubUrl: './hub.js',"],
])('a policy without blob: makes %s fail with an error that names the policy', async ([, options], { browser }) => {
  await onTwoOrigins(browser, { options, workerSources: '' });
  const { errors } = await browser.open();
  await expect.poll(() => errors.join('\n')).toMatch(/could not be (started|loaded).*the Content-Security-Policy/);
});
