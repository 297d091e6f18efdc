/** Writes to persisted keys that a hub has confirmed, but has not lived to save. */

import { AppStorage, PersistenceV2, PersistentStorage, saved, transaction } from 'arkstage';
import { describe, expect, test } from 'vitest';
import { endOfTask } from '../support/contexts.ts';
import { appWith } from '../support/steered-app.ts';

const LOST = { code: 9900015 };
const onDisk = (app) => app.disk.records.get('prop:key')?.[0];

function put(key: string, value: unknown) {
  PersistentStorage.persistProp(key, value);
  AppStorage.set(key, value);
}

async function withSavedKey(count = 1) {
  const [app, page, ...others] = await appWith(count);
  await page.complete(() => put('key', 'old') ?? saved());
  return [app, page, ...others] as const;
}

/** Exchanges messages with the hub, while the disk does nothing. */
async function exchange(context) {
  for (let round = 0; round < 3; round++) {
    await endOfTask();
    while (context.toHub.deliver() || context.receive()) await endOfTask();
  }
}

async function newTab(app) {
  const tab = app.context();
  tab.connect();
  await app.recover();
  return tab;
}

function away(page, isCached: boolean) {
  if (isCached) page.context.connection.sleep();
  page.thread.freeze();
  return () => [page.thread.thaw(), page.context.connection.wake()];
}

describe.each([
  ['frozen', false],
  ['in the back/forward cache', true],
])('a page that was %s while another ran from the disk', (_, isCached) => {
  describe.each([
    ['is still open', async () => {}],
    [
      'has saved something and left',
      async (tab) => [await tab.complete(() => put('other', 1) ?? saved()), await tab.leave()],
    ],
  ])('and %s', (_, goOn) => {
    test.each([
      ['a new key', () => put('draft', 1)],
      ['a new record', () => PersistenceV2.connect(Object, 'doc', () => ({ n: 1 }))],
      ['an erasure', () => [PersistentStorage.deleteProp('key'), AppStorage.delete('key')]],
    ])('is told that %s may be lost, and its saved() rejects', async (_, write) => {
      const [app, page] = await withSavedKey();
      const saving = page.run(() => [write()] && saved()).catch((error) => error);
      await exchange(page);
      const comeBack = away(page, isCached);
      app.killHub();
      await goOn(await newTab(app));
      comeBack();
      await app.recover();
      expect([await saving, page.errors]).toMatchObject([LOST, [LOST]]);
    });
  });
});

test('a cached page that had only read a key has lost nothing when a later run changes it', async () => {
  const app = (await withSavedKey())[0].restarted();
  const page = await app.join();
  await page.complete(async () => PersistentStorage.persistProp('key', 'default'));
  const comeBack = away(page, true);
  await app.pass(200);
  const next = await app.join();
  await next.complete(() => put('key', 'new') ?? saved());
  comeBack();
  await app.recover();
  expect([page.run(() => AppStorage.get('key')), page.errors]).toEqual(['new', []]);
});

test('a page that returns to a run which has only a default for its key goes on saving it', async () => {
  const [app, page] = await withSavedKey();
  await page.leave();
  const other = await app.join();
  const link = other.run(() => AppStorage.setAndLink('key', 'default'));
  await page.join();
  expect(link.get()).toBe('old');
  await page.complete(() => AppStorage.set('key', 'new') && saved());
  expect(onDisk(app)).toBe('new');
});

test('a transaction whose commit only the disk has heard of rejects, and is not run again', async () => {
  const [app, page] = await withSavedKey();
  const change = () => [AppStorage.set('key', `${AppStorage.get('key')}!`), AppStorage.setOrCreate('passing', 1)];
  const outcome = page.run(() => transaction(change)).catch((error) => error);
  await endOfTask();
  page.toHub.deliver();
  app.disk.answer();
  page.fromHub.queue.length = 0;
  app.killHub();
  await app.recover();
  expect([await outcome, onDisk(app)]).toMatchObject([LOST, 'old!']);
});

test('a record that did not fit is not taken for erased when the disk is ahead', async () => {
  const [app, page, other] = await withSavedKey(2);
  app.disk.tooLarge.add('prop:large');
  await page.complete(async () => put('large', 1));
  page.paused = true;
  await other.complete(async () => put('small', 1));
  page.fromHub.queue.length = 0;
  page.paused = false;
  other.kill();
  app.killHub();
  await app.recover();
  app.disk.tooLarge.clear();
  await page.complete(saved);
  expect(app.disk.keys()).toEqual(['prop:key', 'prop:large', 'prop:small']);
});

test('a write that one hub applied unconfirmed, and the disk of another overrules, is reported', async () => {
  const [app, author, witness] = await withSavedKey(2);
  author.run(() => put('key', 'mine'));
  await endOfTask();
  author.toHub.deliver();
  witness.receive();
  author.fromHub.queue.length = 0;
  const returns = [witness, author].map((context) => away(context, false));
  app.killHub();
  const tab = await newTab(app);
  await tab.complete(() => put('key', 'theirs') ?? saved());
  tab.kill();
  app.killHub();
  for (const comeBack of returns) comeBack();
  await app.recover();
  expect([onDisk(app), author.errors]).toMatchObject(['theirs', [LOST]]);
});

describe('stopping', () => {
  test('gets the last write saved by the next hub', async () => {
    const [app, page] = await withSavedKey();
    const leaving = page.run(() => put('key', 'new') ?? page.context.connection.leave());
    await exchange(page);
    app.killHub();
    await Promise.all([leaving, app.pass(500)]);
    expect([onDisk(app), page.errors]).toEqual(['new', []]);
  });

  test('reports the writes that it could hand to no hub', async () => {
    const [app, page] = await withSavedKey();
    app.workerError = new Error('offline');
    app.killHub();
    page.run(() => put('key', 'new'));
    await Promise.all([page.leave(), app.pass(5500, 500)]);
    expect(page.errors).toMatchObject([LOST]);
  });
});
