import { expect } from 'vitest';
import { test } from '../browser/support/browser.ts';
import { clearStore, deleteDatabase, savedData, withDatabase } from '../browser/support/database.ts';
import { hubCopy, inHub, killHub } from '../browser/support/hubs.ts';
import { problems, read, save, startedTab, status, write } from '../browser/support/steps.ts';

const tryToSave = ({ failureOf, saved }) => failureOf(saved);
const failure = (code, words) => ({ code, message: expect.stringMatching(words) });

async function onOrigin(tab, command, parameters) {
  const session = await tab.page.context().newCDPSession(tab.page);
  await session.send(command, { origin: new URL(tab.page.url()).origin, ...parameters });
}

test('a full disk is reported, other keys are still saved, and saving resumes by itself', async ({ browser }) => {
  await onOrigin(await browser.open(), 'Storage.overrideQuotaForOrigin', { quotaSize: 500_000 });
  const tab = await startedTab(browser);

  await tab.run(async ({ PersistenceV2, kept, loadV2Models }) => {
    const { Basket } = await loadV2Models();
    kept.notified = [];
    PersistenceV2.notifyOnError((key, reason) => kept.notified.push([key, reason]));
    // Random, so that it cannot be compressed.
    const noise = Array.from({ length: 50_000 }, () => crypto.randomUUID()).join();
    PersistenceV2.connect(Basket, 'basket', () => new Basket()).add(noise, 1);
  });
  await expect.poll(() => tab.run(problems)).toEqual([failure(9900005, /basket.*quota/i)]);
  expect(await tab.run(({ kept }) => kept.notified)).toEqual([['basket', 'unknown']]);

  await expect(tab.run(save, { small: 1 })).rejects.toThrow(/basket/);
  expect(await savedData(tab)).toEqual({ format: 2, 'prop:small': [1] });

  await onOrigin(tab, 'Storage.overrideQuotaForOrigin', { quotaSize: 100_000_000 });
  await expect.poll(async () => Object.keys(await savedData(tab))).toContainEqual(expect.stringContaining('basket'));
  expect(await tab.run(tryToSave)).toBe('It did not fail.');
  expect(await tab.run(problems)).toHaveLength(1);
});

test('saved data that is wiped while the app runs is reported, and written again whole', async ({ browser }) => {
  const tab = await startedTab(browser);
  await tab.run(save, { untouched: 'kept', count: 0 });
  const wipes = [
    () => onOrigin(tab, 'Storage.clearDataForOrigin', { storageTypes: 'indexeddb' }),
    () => deleteDatabase(tab),
    () => clearStore(tab),
  ];

  for (const [index, wipe] of wipes.entries()) {
    await wipe();
    await tab.run(save, { count: index + 1 });

    expect(await savedData(tab)).toEqual({ format: 2, 'prop:untouched': ['kept'], 'prop:count': [index + 1] });
    expect(await tab.run(({ kept }) => kept.problems.splice(0))).toEqual([failure(9900005, 'deleted')]);
  }
});

test.for(['the tab closes', 'the app is stopped', 'the hub dies'])(
  'cleared site data stays gone when %s',
  async (event, { browser }) => {
    const tab = await startedTab(browser);
    await tab.run(save, { token: 'secret' });
    await onOrigin(tab, 'Storage.clearDataForOrigin', { storageTypes: 'indexeddb' });

    if (event === 'the hub dies') {
      await killHub(browser);
      await expect.poll(() => tab.run(({ kept }) => kept.states)).toEqual(['reconnecting', 'connected']);
    }
    if (event === 'the app is stopped') await tab.run(({ app }) => app.stop());
    const observer = await browser.open();
    await tab.page.close();
    // The hub gives up its locks only after its last flush.
    await expect.poll(() => observer.run(() => navigator.locks.query().then(({ held }) => held))).toEqual([]);
    expect(await savedData(observer)).toEqual({});
  },
);

test('without IndexedDB the app runs in memory and says so, and once it is back the saved values win', async ({
  browser,
}) => {
  const { url } = hubCopy(() => {
    indexedDB.open = () => {
      throw new DOMException('No storage here', 'SecurityError');
    };
  });
  await withDatabase(await browser.open(), { format: 1, 'prop:old': ['saved'] });
  const tab = await startedTab(browser, { hubUrl: url });
  const ability = await tab.start();

  await expect(ability.run(save, { old: 'stand-in', fresh: 1 })).rejects.toThrow('No storage here');
  expect(await tab.run(status)).toMatchObject({ state: 'connected', storage: 'memory' });
  expect(await tab.run(({ kept }) => kept.problems.splice(0))).toEqual([failure(9900005, 'memory')]);
  await tab.run(write, { unpersisted: 'kept' });

  await inHub(tab, () => delete indexedDB.open);
  expect(await tab.run(tryToSave)).toEqual(failure(9900015, '"old"'));

  expect(await ability.run(read, ['old', 'fresh', 'unpersisted'])).toEqual(['saved', 1, 'kept']);
  expect(await tab.run(status)).toMatchObject({ state: 'connected', storage: 'disk' });
  expect(await tab.run(tryToSave)).toBe('It did not fail.');
  expect(await savedData(tab)).toEqual({ format: 2, 'prop:old': ['saved'], 'prop:fresh': [1] });
});

test('a record that cannot be read is reported and kept, and the others work', async ({ browser }) => {
  const { url } = hubCopy(() => {
    for (const method of ['get', 'getAll']) {
      const original = IDBObjectStore.prototype[method];
      IDBObjectStore.prototype[method] = function (key) {
        if (method === 'getAll' || key === 'prop:lost') queueMicrotask(() => this.transaction.abort());
        return original.call(this, key);
      };
    }
  });
  await withDatabase(await browser.open(), { format: 1, 'prop:lost': ['precious'], 'prop:sound': [1] });
  const tab = await startedTab(browser, { hubUrl: url });
  expect(await tab.run(problems)).toEqual([failure(9900006, '"lost"')]);

  await tab.run(({ AppStorage, PersistentStorage, saved }) => {
    PersistentStorage.persistProp('sound', 0);
    AppStorage.set('sound', AppStorage.get('sound') + 1);
    return saved();
  });
  await expect(tab.run(save, { lost: 'default' })).rejects.toThrow('cannot be read');

  expect(await savedData(tab)).toEqual({ format: 2, 'prop:lost': ['precious'], 'prop:sound': [2] });
});

test('a record that the disk cannot clone holds back its own run, and no other', async ({ browser }) => {
  const { url } = hubCopy(() => {
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = function (record, key) {
      return put.call(this, record[0] === 'uncloneable' ? () => {} : record, key);
    };
  });
  const tab = await startedTab(browser, { hubUrl: url });
  await tab.run(save, { partner: 'before' });

  await expect(tab.run(save, { partner: 'after', culprit: 'uncloneable' })).rejects.toThrow(/culprit.*cloned/s);
  await expect(tab.run(save, { bystander: 1 })).rejects.toThrow('culprit');
  expect(await savedData(tab)).toEqual({ format: 2, 'prop:partner': ['before'], 'prop:bystander': [1] });

  await tab.run(save, { culprit: 'fine' });
  expect(await savedData(tab)).toMatchObject({ 'prop:partner': ['after'], 'prop:culprit': ['fine'] });
});

test('a connection that dies with no event is opened again', async ({ browser }) => {
  const { url } = hubCopy(() => {
    const { transaction } = IDBDatabase.prototype;
    IDBDatabase.prototype.transaction = function (...args) {
      globalThis.connection = this;
      return transaction.apply(this, args);
    };
  });
  const tab = await startedTab(browser, { hubUrl: url });
  await tab.run(save, { key: 'before' });

  await inHub(tab, () => globalThis.connection.close());
  await tab.run(save, { key: 'after' });

  expect([await savedData(tab), await tab.run(problems)]).toEqual([{ format: 2, 'prop:key': ['after'] }, []]);
});

test('records are written with strict durability', async ({ browser }) => {
  const { url } = hubCopy(() => {
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = function (record, key) {
      return put.call(this, key === 'prop:durability' ? [this.transaction.durability] : record, key);
    };
  });
  const tab = await startedTab(browser, { hubUrl: url });

  await tab.run(save, { durability: 'unknown' });

  expect(await savedData(tab)).toEqual({ format: 2, 'prop:durability': ['strict'] });
});
