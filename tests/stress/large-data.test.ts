/** Logs, bundles and segments on a real IndexedDB, in the built package. */

import { expect } from 'vitest';
import { test } from '../browser/support/browser.ts';
import { withDatabase } from '../browser/support/database.ts';
import { killHub } from '../browser/support/hubs.ts';
import { problems, startedTab } from '../browser/support/steps.ts';

function writeAll({ PersistentStorage, saved }) {
  const mail = Array.from({ length: 1000 }, (_, id) => ({ id, read: false, body: `${id}`.padEnd(100, '.') }));
  PersistentStorage.persistProp('mail', mail);
  for (let n = 0; n < 200; n++) PersistentStorage.persistProp(`key${n}`, n);
  return saved();
}

async function markRead({ AppStorage, saved }, [from, to]) {
  for (let n = from; n < to; n++) {
    AppStorage.get('mail')[n].read = true;
    AppStorage.set(`key${n}`, -n);
    await saved();
  }
}

async function summary({ AppStorage, PersistentStorage, synced }) {
  await synced();
  const restore = (key) => PersistentStorage.persistProp(key, 'nothing saved') ?? AppStorage.get(key);
  return [
    restore('mail').length,
    restore('mail').filter(({ read }) => read).length,
    restore('key29'),
    restore('key30'),
  ];
}

test('large data is saved by its changes, through a compaction, a change of hub and a restart', async ({ browser }) => {
  const [first, second] = [await browser.tab(), await browser.tab()];
  await first.run(writeAll);
  const ability = await second.start();
  await ability.run(markRead, [0, 3]);
  const rows = await withDatabase(first);
  expect(rows['prop:mail']).toMatchObject({ parts: 1, logs: 3 });
  expect(rows['log:2:prop:mail']).toEqual([['put', expect.any(String), 'read', true]]);
  expect(Object.keys(rows).filter((key) => key.startsWith('bundle:'))).toHaveLength(2);

  await killHub(browser);
  await ability.run(markRead, [3, 30]);
  expect((await withDatabase(first))['prop:mail'].logs).toBeLessThan(20);
  for (const context of [first, second, ability]) expect(await context.run(summary)).toEqual([1000, 30, -29, 30]);
  expect([...first.errors, ...second.errors]).toEqual([]);

  await browser.quit();
  expect(await (await browser.tab()).run(summary)).toEqual([1000, 30, -29, 30]);
});

function saveArchive({ PersistentStorage, saved }) {
  const archive = Array.from({ length: 3000 }, (_, id) => ({ body: `${id}`.padEnd(1000, '.') }));
  PersistentStorage.persistProp('archive', archive);
  PersistentStorage.persistProp('name', 'Ada');
  return saved();
}

function readArchive({ AppStorage, PersistentStorage }) {
  const restore = (key) => PersistentStorage.persistProp(key, []) ?? AppStorage.get(key);
  return [restore('archive').filter(({ body }, id) => body === `${id}`.padEnd(1000, '.')).length, restore('name')];
}

const furtherRows = async (tab) => Object.keys(await withDatabase(tab)).filter((key) => key.endsWith(':prop:archive'));
const ARCHIVE_ROWS = ['bytes:0:prop:archive', 'part:0:prop:archive', 'part:1:prop:archive'];

test("a base of megabytes is saved in a Blob, which goes with the base's other rows", async ({ browser }) => {
  await (await browser.tab()).run(saveArchive);
  await browser.quit();
  const tab = await browser.tab();
  expect([await tab.run(readArchive), await furtherRows(tab)]).toEqual([[3000, 'Ada'], ARCHIVE_ROWS]);

  await tab.run(({ AppStorage, saved }) => AppStorage.set('archive', []) && saved());
  expect(await furtherRows(tab)).toEqual([]);
});

test.for(['new Blob([blob.slice(0, -4)])', "new Blob(['....', blob])", 'undefined'])(
  'with %s in place of that Blob, the record is reported and kept, and other keys open',
  async (damage, { browser }) => {
    const first = await browser.tab();
    await first.run(saveArchive);
    await first.run(
      ({ options }, [key, damage]) => {
        const opening = indexedDB.open(`arkstage:${options.bundleName}`);
        return new Promise((resolve) => {
          opening.onsuccess = () => {
            const store = opening.result.transaction('keyval', 'readwrite').objectStore('keyval');
            store.get(key).onsuccess = ({ target }) =>
              store.put(new Function('blob', `return ${damage}`)(target.result), key);
            store.transaction.oncomplete = () => resolve(opening.result.close());
          };
        });
      },
      [ARCHIVE_ROWS[0], damage],
    );
    await browser.quit();

    const tab = await startedTab(browser);

    expect([await tab.run(readArchive), await furtherRows(tab)]).toEqual([[0, 'Ada'], ARCHIVE_ROWS]);
    expect(JSON.stringify(await tab.run(problems))).toContain('9900006');
  },
);
