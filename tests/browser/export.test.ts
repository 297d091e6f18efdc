import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { defineClasses, EVERYTHING, readEverything } from '../support/format-1.ts';
import { test } from './support/browser.ts';

test('an export in format 1 is imported whole, and is on disk after a restart', async ({ browser }) => {
  const options = { bundleName: 'com.example.notes' };
  const first = await browser.open();
  await first.run(async ({ start }, options) => void (await start(options)), options);
  const text = readFileSync('tests/fixtures/export-1.jsonl', 'utf8');
  await first.run(({ app }, text) => app.importData(new File([text], 'notes.jsonl')), text);
  await browser.quit();
  const tab = await browser.open();
  await tab.run(async ({ start }, options) => void (await start(options)), options);
  const exported = await tab.run(async ({ app }) => (await app.exportData()).size);
  await tab.run(defineClasses, 0);

  expect(await tab.run(readEverything)).toEqual(EVERYTHING);
  expect(exported / Buffer.byteLength(text)).toBeCloseTo(1);
  expect([...first.errors, ...tab.errors]).toEqual([]);
});

test("an import from another profile shows in another tab's ability, in the object that it holds", async ({
  browser,
}) => {
  const [tab, other] = [await browser.tab(), await browser.tab()];
  const ability = await other.start();
  await ability.run(async ({ PersistenceV2, kept, loadV2Models, saved }) => {
    const { Basket } = await loadV2Models();
    kept.basket = PersistenceV2.connect(Basket, () => new Basket());
    kept.basket.add('old', 1);
    await saved();
  });
  await tab.run(async (scope) => {
    const { PersistenceV2, loadV2Models, start } = scope;
    const { Basket } = await loadV2Models();
    await scope.app.stop();
    await start({ profile: 'other' });
    const basket = PersistenceV2.connect(Basket, () => new Basket());
    basket.add('tea', 3);
    // As in a file from before the class had this field.
    delete basket.lines[0].quantity;
    delete basket.memo;
    PersistenceV2.save(Basket);
    const file = await scope.app.exportData();
    await scope.app.stop();
    await start();
    await scope.app.importData(file);
  });

  expect(
    await ability.run(async ({ kept: { basket }, synced }) => {
      await synced();
      return [basket.lines.map(({ name }) => name), basket.total, basket.memo];
    }),
  ).toEqual([['tea'], 3, '']);
  expect([...tab.errors, ...other.errors]).toEqual([]);
});

test("Files and keys survive, and a file handle's place is named", async ({ browser }) => {
  const result = await (await browser.tab()).run(async ({ AppStorage, PersistentStorage, app, failureOf }) => {
    const { subtle } = crypto;
    const [curve, signing] = [
      { name: 'ECDSA', namedCurve: 'P-256' },
      { name: 'ECDSA', hash: 'SHA-256' },
    ];
    const pair = await subtle.generateKey(curve, true, ['sign', 'verify']);
    const mac = await subtle.generateKey({ name: 'HMAC', hash: 'SHA-384' }, true, ['sign']);
    const file = new File(['hello'], 'a.txt', { type: 'text/plain', lastModified: 5 });
    PersistentStorage.persistProp('things', { pair: { ...pair }, mac, file });
    const exported = await app.exportData();
    AppStorage.set('things', { folder: [await navigator.storage.getDirectory()] });
    const failure = await failureOf(() => app.exportData());
    await app.importData(exported);

    const things = AppStorage.get('things');
    const data = Uint8Array.of(1);
    const signature = await subtle.sign(signing, things.pair.privateKey, data);
    const macOf = async (key) => new Uint8Array(await subtle.sign('HMAC', key, data)).join();
    return {
      failure,
      file: [things.file.name, things.file.type, things.file.lastModified, await things.file.text()],
      keys: [
        await subtle.verify(signing, pair.publicKey, signature, data),
        (await macOf(things.mac)) === (await macOf(mac)),
      ],
    };
  });

  expect(result).toEqual({
    failure: { code: 140115, message: expect.stringContaining('PersistentStorage["things"].folder[0] cannot be') },
    file: ['a.txt', 'text/plain', 5, 'hello'],
    keys: [true, true],
  });
});
