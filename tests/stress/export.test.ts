/** Exports and imports of much data. */

import { expect } from 'vitest';
import { test } from '../browser/support/browser.ts';

test('50 MB and 100,000 levels of nesting go through a file, and are on disk after a restart', async ({ browser }) => {
  const first = await browser.tab();
  await first.run(async (scope) => {
    const { PersistentStorage, start } = scope;
    let chain = null;
    for (let level = 0; level < 100_000; level++) chain = { next: chain };
    const bytes = new Uint8Array(20e6).map((_, n) => n % 251);
    const texts = Array.from({ length: 2000 }, (_, n) => `${n}é`.padEnd(10_000, '.'));
    PersistentStorage.persistProp('data', { chain, bytes, texts, blob: new Blob([bytes.subarray(10e6)]) });
    const file = await scope.app.exportData();
    await scope.app.erase();
    await start();
    await scope.app.importData(file);
  });
  await browser.quit();
  const tab = await browser.tab();

  expect(
    await tab.run(async ({ AppStorage, PersistentStorage }) => {
      PersistentStorage.persistProp('data', null);
      const { chain, bytes, texts, blob } = AppStorage.get('data');
      let levels = 0;
      for (let link = chain; link; link = link.next) levels++;
      const inBlob = new Uint8Array(await blob.arrayBuffer());
      return [
        levels,
        [bytes.length, bytes.every((byte, n) => byte === n % 251)],
        [inBlob.length, inBlob.every((byte, n) => byte === bytes[10e6 + n])],
        [texts.length, texts.every((text, n) => text === `${n}é`.padEnd(10_000, '.'))],
      ];
    }),
  ).toEqual([100_000, [20e6, true], [10e6, true], [2000, true]]);
  expect([...first.errors, ...tab.errors]).toEqual([]);
});

test('a value that has grown past the limit is exported with a report, and refused by an import', async ({
  browser,
}) => {
  const result = await (await browser.tab()).run(async (scope) => {
    const { AppStorage, PersistentStorage, app, failureOf, onError, synced } = scope;
    const reported = [];
    onError(({ code, message }) => reported.push({ code, message }));
    PersistentStorage.persistProp('parts', [new Uint8Array(70e6)]);
    await synced();
    AppStorage.get('parts').push(new Uint8Array(70e6));
    const file = await app.exportData();
    AppStorage.set('parts', 'none');
    return { reported, failure: await failureOf(() => app.importData(file)), now: AppStorage.get('parts') };
  });

  expect(result).toEqual({
    reported: [{ code: 9900016, message: expect.stringContaining('too large to be imported') }],
    failure: { code: 9900016, message: expect.stringContaining('PersistentStorage["parts"] takes more than 128 MB') },
    now: 'none',
  });
});
