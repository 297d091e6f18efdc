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
const SHOWN_PAGE = '.ark-Root > .ark-Page:last-child';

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
  await page.locator(SHOWN_PAGE).getByRole('button').first().waitFor();
  const rooms = await page.locator(SHOWN_PAGE).getByRole('button').allInnerTexts();
  expect(pages).toEqual(expect.arrayContaining(rooms.map((room) => `pages/${room}`)));

  const seen = new Set();
  for (const [index, room] of rooms.entries()) {
    await page.emulateMedia({ colorScheme: index % 2 ? 'dark' : 'light' });
    await page.goto(server.url);
    await page.getByRole('button', { name: room, exact: true }).click();
    await page.locator('.ark-Root > .ark-Page:nth-child(2)').getByText(room, { exact: true }).first().waitFor();
    for (const button of await page.locator(SHOWN_PAGE).getByRole('button').elementHandles()) {
      await button.evaluate((element) => element.click());
    }
    for (const name of await page.evaluate(() => [...globalThis.seen])) seen.add(name);
  }
  expect(Object.keys(components).filter((name) => !seen.has(`ark-${name}`))).toEqual([]);
  expect(errors).toEqual([]);
});
