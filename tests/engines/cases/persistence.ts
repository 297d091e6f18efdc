import { expect } from 'vitest';
import { test, testInEverySetup } from '../support/test.ts';

async function save({ AppStorage, PersistenceV2, PersistentStorage, loadModels, loadV2Models, saved }) {
  const [{ Note }, { Basket }] = await Promise.all([loadModels(), loadV2Models()]);
  PersistentStorage.persistProp('shelf', { notes: new Map(), at: new Date(7), bytes: new Uint8Array([1, 2]) });
  const basket = PersistenceV2.connect(Basket, () => new Basket());
  basket.add('tea', 4);
  await saved();
  AppStorage.get('shelf').notes.set('first', new Note('nested'));
  basket.lines[0].quantity = 3;
  await saved();
}

async function restore({ AppStorage, PersistenceV2, PersistentStorage, loadModels, loadV2Models }) {
  const [{ Basket }] = await Promise.all([loadV2Models(), loadModels()]);
  PersistentStorage.persistProp('shelf', null);
  const { notes, at, bytes } = AppStorage.get('shelf');
  const { total } = PersistenceV2.connect(Basket, () => new Basket());
  return [notes.get('first').shout(), at.getTime(), [...bytes], total];
}

const RESTORED = ['NESTED', 7, [1, 2], 12];

testInEverySetup('what V1 and V2 have saved is there after a reload', async ({ app }) => {
  const tab = await app.tab();
  await (await tab.start()).run(save);

  await tab.reload();
  await app.join(tab);

  expect([await tab.run(restore), await (await tab.start()).run(restore)]).toEqual([RESTORED, RESTORED]);
});

// The Blob is tested only here, since WebKit refuses to store one while it keeps site data in memory.
test('what V1 and V2 have saved, and a Blob, outlive the browser', async ({ app, browser, skip }) => {
  skip(!browser.driver.keepsProfile, 'this driver keeps no site data on disk');
  const persistFile = async ({ AppStorage, PersistentStorage, saved }, text) => {
    await saved(PersistentStorage.persistProp('file', new Blob([text])));
    return AppStorage.get('file').text();
  };
  const writer = await (await app.tab()).start();
  await writer.run(save);
  await writer.run(persistFile, 'saved');

  await app.restartBrowser();

  const tab = await app.tab();
  expect([await tab.run(restore), await tab.run(persistFile, 'nothing saved')]).toEqual([RESTORED, 'saved']);
});
