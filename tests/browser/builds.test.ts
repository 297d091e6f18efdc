import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';
import { expect } from 'vitest';
import { test } from './support/browser.ts';
import { savedData, withDatabase } from './support/database.ts';
import { servedScript, sharedWorkers } from './support/hubs.ts';
import { addOne, problems, read, save, startedTab, write } from './support/steps.ts';

/** The URL of one of the library's entries, built without short names, and with its protocol raised by `step`. */
async function ofNextRelease(entry: string, step = 1) {
  const transform = (code) => code.replace(/(?<=const PROTOCOL_VERSION = )\d+/, (version) => Number(version) + step);
  const { output } = await build({
    input: fileURLToPath(new URL(`../../src/${entry}`, import.meta.url)),
    platform: 'browser',
    plugins: [{ name: 'next-protocol', transform }],
    write: false,
    output: { codeSplitting: false },
  });
  return servedScript(output[0].code).url;
}

test('two builds are one app, which outlasts the tabs and the hub of the first', async ({ browser }) => {
  const hubUrl = await ofNextRelease('workers/hub.ts', 0);
  const [older, newer] = [await startedTab(browser), await startedTab(browser, { hubUrl })];
  const ability = await newer.start();
  await older.run(save, { count: 0 });
  await ability.run(write, { unpersisted: 'kept' });
  await newer.run(read, []);

  await Promise.all([older, newer, ability].map((context) => context.run(addOne)));
  expect(await older.run(read, ['count', 'unpersisted'])).toEqual([3, 'kept']);
  expect(await sharedWorkers(browser)).toHaveLength(2);

  await older.page.close();
  await ability.run(addOne);
  // The browser would end it too, but only when its extended lifetime is over.
  const { targetId } = (await sharedWorkers(browser)).find(({ url }) => !url.endsWith(hubUrl));
  await (await browser.devtools()).send('Target.closeTarget', { targetId });
  await expect.poll(() => newer.run(({ kept }) => kept.states)).toEqual(['reconnecting', 'connected']);
  await ability.run(addOne);

  const returning = await startedTab(browser);
  expect(await returning.run(read, ['count', 'unpersisted'])).toEqual([5, 'kept']);
  await returning.run(({ saved }) => saved());
  expect(await savedData(newer)).toEqual({ format: 2, 'prop:count': [5] });
  expect(await newer.run(async () => (await indexedDB.databases()).length)).toBe(1);
  expect([await newer.run(problems), newer.errors]).toEqual([[], []]);
});

test("a hub with another protocol is refused, as the page's own or in office, and no data is touched", async ({
  browser,
}) => {
  const [hubUrl, hostUrl] = [await ofNextRelease('workers/hub.ts'), await ofNextRelease('host/index.ts')];
  const [tab, next] = [await browser.open(), await browser.open()];
  const before = await withDatabase(tab, { format: 1, 'prop:count': [1] });
  const tryToStart = ({ failureOf, start }, hubUrl) => failureOf(() => start({ hubUrl }));
  const incompatible = { code: 9900014, message: expect.stringContaining('protocol') };
  await tab.run(({ AppStorage, PersistentStorage }) => {
    PersistentStorage.persistProp('count', 0);
    AppStorage.set('count', 2);
  });

  expect(await tab.run(tryToStart, hubUrl)).toEqual(incompatible);
  expect(await withDatabase(tab)).toEqual(before);

  // As text, because Vitest would rewrite the import.
  await next.run(
    `async (scope, [hostUrl, hubUrl]) => {
      const { startApp } = await import(new URL(hostUrl, location.href));
      scope.app = await startApp({ bundleName: scope.options.bundleName, abilities: {}, hubUrl });
    }`,
    [hostUrl, hubUrl],
  );
  const inOffice = await withDatabase(tab);
  expect(await tab.run(tryToStart)).toEqual(incompatible);
  expect(await withDatabase(tab)).toEqual(inOffice);
  expect(await next.run(({ app }) => app.status.state)).toBe('connected');

  await next.page.close();
  await expect.poll(() => tab.run(tryToStart)).toBe('It did not fail.');
});
