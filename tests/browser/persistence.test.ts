import { expect } from 'vitest';
import { test } from './support/browser.ts';
import { savedData, withDatabase } from './support/database.ts';

const restore = ({ AppStorage, PersistentStorage }, key) => {
  PersistentStorage.persistProp(key, 'nothing saved');
  return AppStorage.get(key);
};
const save = ({ AppStorage, PersistentStorage, saved }, [key, value]) => {
  PersistentStorage.persistProp(key, value);
  AppStorage.set(key, value);
  return saved();
};

test('persisted keys outlive the browser with their types and classes, and others do not', async ({ browser }) => {
  const writer = await (await browser.tab()).start();
  await writer.run(async ({ AppStorage, PersistentStorage, loadModels, saved }) => {
    const { Note } = await loadModels();
    PersistentStorage.persistProp('desk', { notes: [], file: new File(['text'], 'a.txt'), zero: -0, at: new Date(7) });
    AppStorage.setOrCreate('passing', true);
    await saved();
    AppStorage.get('desk').notes.push(new Note('nested'));
    await saved();
  });
  await browser.quit();

  const reader = await (await browser.tab()).start();
  const restored = await reader.run(async ({ AppStorage, PersistentStorage, loadModels }) => {
    await loadModels();
    PersistentStorage.persistProp('desk', null);
    const { notes, file, zero, at } = AppStorage.get('desk');
    return [notes[0].shout(), file.name, await file.text(), zero, at.getTime(), AppStorage.has('passing')];
  });

  expect(restored).toEqual(['NESTED', 'a.txt', 'text', -0, 7, false]);
});

test('the database holds format 2, as documented', async ({ browser }) => {
  const tab = await browser.open();
  const written = ['§a', ['§a', 'object', '', ['tags', '§b', 'sign', '§§1'], 0], ['§b', 'array', '', ['x', 2], 10]];
  await withDatabase(tab, { format: 1, 'prop:old': written, 'prop:gone': [1] });
  await tab.run(async ({ start }) => void (await start()));

  expect(await tab.run(restore, 'old')).toEqual({ tags: ['x', 2], sign: '§1' });
  await tab.run(({ PersistentStorage }) => PersistentStorage.deleteProp('gone'));
  await tab.run(save, ['__proto__', 5]);
  expect(await savedData(tab)).toEqual({ format: 2, 'prop:old': written, 'prop:__proto__': [5] });
});

test('a newer format is refused and a damaged record is kept, both untouched', async ({ browser }) => {
  const tab = await browser.open();
  await withDatabase(tab, { format: 3, 'prop:key': 'damaged' });
  expect(await tab.run(({ failureOf, start }) => failureOf(start))).toMatchObject({ code: 9900007 });

  expect(await withDatabase(tab)).toEqual({ format: 3, 'prop:key': 'damaged' });
  await withDatabase(tab, { format: 1 });
  await tab.run(async ({ start }) => void (await start()));
  await expect(tab.run(save, ['key', 1])).rejects.toThrow('cannot be read');
  expect(await savedData(tab)).toEqual({ format: 1, 'prop:key': 'damaged' });
});

test('a write made just before a reload is kept', async ({ browser }) => {
  const tab = await browser.open();
  for (let visits = 0; visits < 5; visits++) {
    const reloaded = tab.page.waitForEvent('load');
    const found = await tab.run(async ({ AppStorage, PersistentStorage, start }) => {
      await start();
      PersistentStorage.persistProp('visits', 0);
      const before = AppStorage.get('visits');
      setTimeout(() => location.reload(AppStorage.set('visits', before + 1)));
      return before;
    });
    expect(found).toBe(visits);
    await reloaded;
  }
});

test('a full disk rejects saved(), and takes none of the run that did not fit', async ({ browser }) => {
  const tab = await browser.open();
  const session = await browser.context.newCDPSession(tab.page);
  await session.send('Storage.overrideQuotaForOrigin', { origin: new URL(browser.url).origin, quotaSize: 500_000 });
  await tab.run(async ({ start }) => void (await start()));
  await tab.run(save, ['small', 'before']);

  const failure = await tab.run(({ AppStorage, PersistentStorage, failureOf, saved }) => {
    const noise = Array.from({ length: 50 }, () => crypto.getRandomValues(new Uint8Array(65_536)));
    AppStorage.set('small', 'after');
    PersistentStorage.persistProp('large', noise);
    return failureOf(saved);
  });

  expect(failure).toMatchObject({ code: 9900005, message: expect.stringMatching(/quota/i) });
  expect(await savedData(tab)).toEqual({ format: 2, 'prop:small': ['before'] });
  await tab.run(save, ['large', 'fits']);
  expect(await savedData(tab)).toEqual({ format: 2, 'prop:small': ['after'], 'prop:large': ['fits'] });
});

test('the hub lets the database be deleted, and saved() puts everything back', async ({ browser }) => {
  const tab = await browser.tab();
  await tab.run(save, ['first', 1]);

  await tab.page.evaluate(
    () =>
      new Promise((deleted) => {
        indexedDB.deleteDatabase('arkstage:dev.arkstage.tests').onsuccess = () => deleted(true);
      }),
  );
  await tab.run(({ saved }) => saved());

  expect(await savedData(tab)).toEqual({ format: 2, 'prop:first': [1] });
});

test('an empty database that something else has made under the name is taken into use', async ({ browser }) => {
  const tab = await browser.open();
  await tab.page.evaluate(
    () =>
      new Promise((made) => {
        indexedDB.open('arkstage:dev.arkstage.tests').onsuccess = (event) => made(event.target.result.close());
      }),
  );

  await tab.run(async ({ start }) => void (await start()));
  await tab.run(save, ['key', 1]);

  expect([await savedData(tab), tab.errors]).toEqual([{ format: 2, 'prop:key': [1] }, []]);
});

test("envProp before startApp takes the browser's value, but never replaces a saved one", async ({ browser }) => {
  browser.options = { locale: 'de-DE', colorScheme: 'dark' };
  const tab = await browser.open();
  await withDatabase(tab, { 'prop:languageCode': ['fr'] });

  const values = await tab.run(async ({ AppStorage, Environment, PersistentStorage, saved, start }) => {
    Environment.envProp('colorMode', 0);
    Environment.envProp('languageCode', 'en');
    PersistentStorage.persistProp('languageCode', 'en');
    await start();
    await saved();
    return [AppStorage.get('colorMode'), AppStorage.get('languageCode')];
  });

  expect([values, await savedData(tab)]).toEqual([[1, 'fr'], { 'prop:languageCode': ['fr'] }]);
});
