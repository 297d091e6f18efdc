/** Logs, bundles and segments on a real IndexedDB, in the built package. */

import { expect } from 'vitest';
import { test } from './support/browser.ts';
import { withDatabase } from './support/database.ts';
import { killHub } from './support/hubs.ts';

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
