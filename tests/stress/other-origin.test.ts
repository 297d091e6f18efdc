/** A site whose files are on another origin than its page, as with a CDN. */

import { cpSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, inject } from 'vitest';
import { test } from '../browser/support/browser.ts';
import { openUntil, serveUntilEnd, twoAbilities } from '../browser/support/two-abilities.ts';

const APART = 'worker: { plugins: () => [] }';
const CORS = { 'access-control-allow-origin': '*' };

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
