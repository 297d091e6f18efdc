import { AppStorage, AppStorageV2, Environment, PersistenceV2, PersistentStorage, transaction, watch } from 'arkstage';
import { explore, resetStores } from 'arkstage/testing';
import { expect, test } from 'vitest';
import { endOfTask } from '../support/contexts.ts';
import { appWith } from '../support/steered-app.ts';
import { Point } from '../support/v2-classes.ts';

const STORES = [AppStorage, PersistentStorage, Environment, AppStorageV2, PersistenceV2];

test('every store is empty afterwards, whatever still holds its keys', async () => {
  const link = AppStorage.setAndLink('count', 1);
  const heard = [];
  PersistentStorage.persistProp('volume', 5);
  Environment.envProp('colorMode', 1);
  AppStorageV2.connect(Point, () => new Point(1));
  const point = PersistenceV2.connect(Point, () => new Point(2));
  watch(
    () => AppStorage.get('volume'),
    (now) => heard.push(now),
  );

  resetStores();
  link.set(2);
  point.x = 3;
  expect(STORES.flatMap((store) => [...store.keys()])).toEqual([]);
  PersistentStorage.persistProp('volume', 6);
  await endOfTask();
  expect([AppStorage.get('volume'), PersistenceV2.connect(Point, () => new Point()).x, heard]).toEqual([6, 0, []]);
});

test('a fixture can be stored again, and belongs to the new stores', async () => {
  const [cart, point] = [{ items: [{ count: 0 }] }, new Point()];
  for (const round of [1, 2, 3]) {
    resetStores();
    const [item] = AppStorage.setAndRef('cart', cart).get().items;
    AppStorageV2.connect(Point, () => point);
    const step = () => [item.count++, point.x++];
    await transaction(step);
    await expect(transaction(() => step().missing())).rejects.toThrow('missing');
    expect([item.count, point.x]).toEqual([round, round]);
  }
});

test('it refuses while an app is running, and changes nothing', async () => {
  const [, page] = await appWith(1);
  page.run(() => AppStorage.setOrCreate('count', 1));
  expect(() => page.run(resetStores)).toThrow(expect.objectContaining({ code: 9900002 }));
  expect(page.run(() => AppStorage.get('count'))).toBe(1);
});

test('a simulation still has stores of its own afterwards', async () => {
  resetStores();
  AppStorage.setOrCreate('outside', 1);
  const seen = [];
  await explore({ runs: 1 }, async (sim) => {
    seen.push(await (await sim.context()).run(() => AppStorage.has('outside')));
  });
  expect([seen[0], AppStorage.has('outside')]).toEqual([false, true]);
});
