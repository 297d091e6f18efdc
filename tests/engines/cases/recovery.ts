import { expect } from 'vitest';
import { killHub } from '../support/hub.ts';
import { read, write } from '../support/keys.ts';
import { test, testInEverySetup } from '../support/test.ts';
import { contend } from '../support/tickets.ts';

// With a SharedWorker too, since WebKit runs that in its creator's process, and may end the process with the tab.
testInEverySetup('nothing is lost when the tab that started the hub closes while others write', async ({ app }) => {
  const [first, second, third] = [await app.tab(), await app.tab(), await app.tab()];
  await write(first, 'bequest', 'not persisted');
  const load = contend([await second.start(), await third.start(), third]);
  await load.progress();

  await first.close();
  await load.progress();

  const newcomer = await app.tab();
  await load.finish(second, newcomer);
  expect(await read(newcomer, 'bequest')).toBe('not persisted');
});

testInEverySetup('writes and transactions take effect exactly once when the hub dies under load', async ({ app }) => {
  app.hubUrl = 'mortal-hub.js';
  const [tab, otherTab] = [await app.tab(), await app.tab()];
  const load = contend([await tab.start(), await otherTab.start(), otherTab]);
  await load.progress();

  for (let deaths = 0; deaths < 2; deaths++) {
    await tab.run(killHub, app.bundleName);
    await load.progress();
  }

  await load.finish(tab);
  expect(await tab.run(({ app }) => app.status.state)).toBe('connected');
});

test('tabs with different hub URLs are one app, also after its hub has died', async ({ app }) => {
  app.hubUrl = 'mortal-hub.js';
  const oldBuild = await app.tab();
  app.hubUrl = undefined;
  const newBuild = await app.tab();
  const load = contend([await newBuild.start(), await oldBuild.start()]);
  await load.progress();

  await oldBuild.run(killHub, app.bundleName);
  await load.progress();

  await load.finish(oldBuild, newBuild);
});
