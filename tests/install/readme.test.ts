import { expect, test } from 'vitest';
import { withDatabase } from '../browser/support/database.ts';
import { devServer } from '../support/projects.ts';
import { sh } from './support/shell.ts';
import { browserAt, follow, instructions, withIcon } from './support/user.ts';

const example = instructions('README.md', 'Example');

/** Starts the program itself, since ending npx might leave it running. */
const serverOf = (command: string, folder: string) =>
  devServer(command.replace(/^npx /, 'node_modules/.bin/').split(' '), folder);

const shows = ({ page }, count: number) => expect.poll(() => page.innerText('button')).toBe(`Clicks: ${count}`);

async function expectSharedAndSavedCount(url: string) {
  const browser = browserAt(url);
  const [first, second] = [await browser.open(withIcon), await browser.open(withIcon)];
  await shows(first, 0);
  await first.page.click('button');
  await shows(second, 1);
  await second.page.click('button');
  await shows(first, 2);

  await first.page.reload();
  await shows(first, 2);
  await first.page.click('button');
  await shows(second, 3);

  const records = async () => Object.values(await withDatabase(first, {}, 'com.example.counter'));
  await expect.poll(records).toContainEqual([3, expect.any(Number)]);
  await browser.quit();
  const later = await browser.open(withIcon);
  await shows(later, 3);
  expect([first, second, later].flatMap(({ errors }) => errors)).toEqual([]);
}

test.for(['tarball', 'git'])("the README's example, from %s, runs under the dev server and built", async (source) => {
  const folder = await follow(example, source);
  await expectSharedAndSavedCount(await serverOf(example.run, folder));

  const [build, preview] = example.text.match(/(?<=`)npx [^`\n]+(?=`)/g);
  expect((await sh(build, folder)).stderr).toBe('');
  await expectSharedAndSavedCount(await serverOf(preview, folder));
});
