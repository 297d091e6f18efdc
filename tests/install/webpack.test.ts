import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { withDatabase } from '../browser/support/database.ts';
import { inspectorIn } from '../browser/support/inspector.ts';
import { sh } from './support/shell.ts';
import { browserAt, follow, instructions, serveStrictly, withIcon } from './support/user.ts';

const shows = ({ page }, items: string) => expect.poll(() => page.innerText('#basket')).toBe(`Basket: ${items}`);

test('the app in docs/bundlers.md shares and saves a class, and loads the inspector on demand', async () => {
  const app = instructions('docs/bundlers.md', 'webpack 5');
  const folder = await follow(app);
  const { stdout, stderr } = await sh(app.run, folder);
  expect(stdout).toContain('[minimized]');
  expect(stdout + stderr).not.toMatch(/WARNING in (?!(asset|entrypoint) size limit|webpack performance)/);

  const browser = browserAt(await serveStrictly(folder));
  const warnings: string[] = [];
  const open = () =>
    browser.open((page) => {
      page.on('console', (line) => line.type() === 'warning' && warnings.push(line.text()));
      return withIcon(page);
    });
  const [first, second] = [await open(), await open()];
  await shows(first, 'empty');
  await first.page.click('#add');
  await shows(second, 'tea');
  await second.page.reload();
  await shows(second, 'tea');

  const chunk = second.page.waitForResponse(/\.js$/);
  await second.page.click('#inspect');
  expect(await (await chunk).text()).toContain('Inspector');
  const inspector = inspectorIn(second);
  await expect.poll(inspector.rows).toContainEqual(expect.stringMatching(/^Basket/));
  await second.page.click('#add');
  await shows(first, 'tea, tea');
  await expect.poll(inspector.counts).toContain('1 change');

  const records = async () => JSON.stringify(await withDatabase(first, {}, 'com.example.shop'));
  await expect.poll(records).toContain('["tea","tea"]');
  expect(await records()).toContain('"object","Basket"');
  await browser.quit();

  // webpack's scripts are not modules, so a page that declares no encoding does not read them as UTF-8.
  writeFileSync(join(folder, 'dist/index.html'), app.files['dist/index.html'].replace(/<meta charset.*?>/, ''));
  const later = await open();
  expect(await later.page.evaluate(() => document.characterSet)).not.toBe('UTF-8');
  await shows(later, 'tea, tea');
  expect([...warnings, ...[first, second, later].flatMap(({ errors }) => errors)]).toEqual([]);
});
