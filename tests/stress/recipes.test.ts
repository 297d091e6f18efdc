import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { test } from '../browser/support/browser.ts';
import { installedIn } from '../browser/support/installed.ts';
import { BLOCKS } from '../docs/support/markdown.ts';
import { devServer } from '../support/projects.ts';

const MAIN = `
import { createRoot } from 'react-dom/client';
import * as backup from './backup.ts';
import { List } from './List.tsx';
import { offerLogout } from './logout.ts';
import * as session from './session.ts';
import { undoWithKeys } from './undo.ts';

await session.signIn('first');
undoWithKeys(new AbortController().signal);
offerLogout(session.app, document.querySelector('button'), () => (document.title = 'sign in'));
createRoot(document.querySelector('main')).render(<List />);
Object.assign(globalThis, { backup, session });`;

const OLD_BUILD = `
import { PersistentStorage } from 'arkstage';
import { startApp } from 'arkstage/host';
import { whenOutdated } from './upgrades.ts';

const app = await startApp({ bundleName: 'com.example.notes', abilities: {}, profile: 'first' });
PersistentStorage.persistProp('notes', ['milk', 'eggs']);
whenOutdated(app, () => (document.title = 'reload'));
document.title = 'ready';`;

const pageFor = (script) => `<link rel="icon" href="data:,"><button>Log out</button><main></main>
<script type="module" src="./${script}"></script>`;

test('the recipes work together, from an upgrade to a logout', async ({ browser }) => {
  const recipes = BLOCKS.filter(({ page }) => page === 'docs/recipes.md');
  const files = {
    ...Object.fromEntries(recipes.map(({ code }) => [/^\/\/ (\S+)/.exec(code)[1], code])),
    'main.tsx': MAIN,
    'old.ts': OLD_BUILD,
    'index.html': pageFor('old.ts'),
    'new.html': pageFor('main.tsx'),
    'vite.config.js': readFileSync('examples/react/vite.config.ts', 'utf8'),
  };
  browser.url = await devServer(['node_modules/vite/bin/vite.js'], installedIn(files, ['react-dom']));
  const old = (await browser.open()).page;
  await expect.poll(() => old.title()).toBe('ready');
  browser.url += 'new.html';
  const tabs = [await browser.open(), await browser.open()];
  const [first, second] = tabs.map(({ page }) => page);
  const expectTexts = (page, texts) =>
    expect.poll(() => page.locator('input').evaluateAll((all) => all.map(({ value }) => value))).toEqual(texts);

  await expectTexts(first, ['milk', 'eggs']);
  await expect.poll(() => old.title()).toBe('reload');

  await first.locator('input').first().fill('tea');
  await second.locator('input').last().fill('rice');
  await expectTexts(first, ['tea', 'rice']);
  await first.keyboard.press('Control+z');
  await expectTexts(second, ['milk', 'rice']);

  const [file] = await Promise.all([first.waitForEvent('download'), first.evaluate('backup.download(session.app)')]);
  const restore = (text) => first.evaluate((parts) => backup.restore(session.app, new File(parts, 'notes')), [text]);
  const text = readFileSync(await file.path(), 'utf8');
  await first.evaluate("session.signIn('second')");
  await expectTexts(first, []);
  expect([await restore(text.slice(0, -30)), await restore(text)]).toEqual([
    expect.stringMatching(/truncated/),
    'Restored.',
  ]);
  await expectTexts(first, ['milk', 'rice']);

  await second.getByRole('button').click();
  await expect.poll(() => second.title()).toBe('sign in');
  await expectTexts(second, []);
  await expectTexts(first, ['milk', 'rice']);
  expect(tabs.flatMap(({ errors }) => errors)).toEqual([]);
});
