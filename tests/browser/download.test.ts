/** What a built site makes a browser fetch. */

import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { test } from './support/browser.ts';
import { openUntil, serveUntilEnd, twoAbilities } from './support/two-abilities.ts';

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

test("the runtime's files suit the code cache: the hint comes first, and no worker imports them statically", () => {
  const { site, build } = twoAbilities();
  build();
  const names = readdirSync(join(site, 'assets'));
  const codeOf = (start) =>
    readFileSync(join(site, 'assets', names.find((name) => name.startsWith(start)) ?? ''), 'utf8');

  for (const runtime of ['arkstage-', 'arkstage.host-'])
    expect(codeOf(runtime).split('\n')[0]).toBe('//# allFunctionsCalledOnLoad');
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
