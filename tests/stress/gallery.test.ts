/** Walks through examples/gallery, as a visitor who presses everything. */

import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect } from 'vitest';
import { components } from '../../src/ui/parts.ts';
import { serve, test } from '../browser/support/browser.ts';
import { arkstage } from '../support/projects.ts';

const GALLERY = 'examples/gallery';
const { src: pages } = JSON.parse(
  readFileSync(`${GALLERY}/entry/src/main/resources/base/profile/main_pages.json`, 'utf8'),
);
const FIRST_PAGE = '.ark-Root > :nth-child(1)';
const SECOND_PAGE = '.ark-Root > :nth-child(2)';

let site: string;
let server: Awaited<ReturnType<typeof serve>>;

beforeAll(async () => {
  site = mkdtempSync(join(tmpdir(), 'arkstage-gallery-'));
  expect(arkstage(['build', GALLERY, '--out', site])).toMatchObject({ status: 0, stderr: '' });
  server = await serve(site);
});
afterAll(() => {
  server?.close();
  rmSync(site, { recursive: true });
});

/** Runs in the page. Some components are there only while a menu or a dialog is open. */
function noteComponents() {
  const note = () => {
    for (const { classList } of document.querySelectorAll('.ark'))
      for (const name of classList) globalThis.seen.add(name);
  };
  globalThis.seen = new Set();
  new MutationObserver(note).observe(document, { childList: true, subtree: true });
}

test('the gallery shows every component, and no press in it causes an error', async ({ browser }) => {
  browser.url = server.url;
  const { page, errors } = await browser.open((page) => page.addInitScript(noteComponents));
  const [entrance, room] = [page.locator(FIRST_PAGE), page.locator(SECOND_PAGE)];
  await entrance.getByRole('button').first().waitFor();
  const names = await entrance.getByRole('button').allInnerTexts();
  expect(['Index', ...names].map((name) => `pages/${name}`)).toEqual(pages);

  const seen = new Set();
  for (const name of names) {
    await page.goto(server.url);
    await entrance.getByRole('button', { name, exact: true }).click();
    await room.getByRole('button', { name: 'All rooms' }).waitFor();
    // A dialog that one press opens would keep a mouse from the rest. The last button leaves the room.
    const buttons = room.locator('button, [role=button]:not(.ark-Navigator)');
    await buttons.evaluateAll((all) => {
      for (const button of all) button.click();
    });
    await room.waitFor({ state: 'detached' });
    for (const className of await page.evaluate(() => [...globalThis.seen])) seen.add(className);
    expect([name, await page.locator('.ark-failures').textContent(), errors]).toEqual([name, '', []]);
  }
  expect(Object.keys(components).filter((name) => !seen.has(`ark-${name}`))).toEqual([]);
});
