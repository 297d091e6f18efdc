/** Erasing and migrating on a disk that fails. */

import { AppStorage, PersistentStorage, saved } from 'arkstage';
import { expect, test } from 'vitest';
import { eraseThrough } from '../../src/core/app/erase.ts';
import { RunningApp } from '../../src/core/app/running-app.ts';
import { SimulatedPage } from '../../src/testing/browser/page.ts';
import { valueOnDisk } from '../support/read-disk.ts';
import { SteeredApp } from '../support/steered-app.ts';

const [STORAGE_FAILED, DAMAGED_RECORD, NEWER_FORMAT, MIGRATION_FAILED] = [9900005, 9900006, 9900007, 9900021];

const open = (key, fallback) => PersistentStorage.persistProp(key, fallback) ?? AppStorage.get(key);
const name = () => open('name', 'nobody');
const V2 = { version: 2, migrations: { 2: () => AppStorage.set('name', [name()]) } };

async function finish(app, page, work) {
  let isOver = false;
  const result = page.run(work).finally(() => (isOver = true));
  result.catch(() => {});
  while (!isOver) await app.pass(50);
  await app.pass(200);
  return result;
}

async function start(app, options = {}) {
  const page = app.context();
  const manifest = { bundleName: 'test', abilities: {}, ...options };
  const join = () => new RunningApp(manifest, page.context, new SimulatedPage(page, 'test')).started;
  return Object.assign(page, { running: await finish(app, page, join) });
}

function erase(app) {
  const page = app.context();
  return finish(app, page, () => eraseThrough(page.route, app.random));
}

async function appWithName() {
  const app = new SteeredApp();
  const page = await start(app);
  await page.complete(() => name() && AppStorage.set('name', 'Ada') && saved());
  return [app, page];
}

test('a migration that the disk refuses changes nothing, and the old tab goes on', async () => {
  const [app, old] = await appWithName();
  app.disk.tooLarge.add('prop:name');

  await expect(start(app, V2)).rejects.toMatchObject({ code: STORAGE_FAILED });

  await app.recover();
  expect([old.running.status.state, old.run(name), app.disk.records.has('stamp')]).toEqual(['connected', 'Ada', false]);
  app.disk.tooLarge.clear();
  expect((await start(app, V2)).run(name)).toEqual(['Ada']);
});

test('a migration whose write is reported as failed, but was made, does not run again', async () => {
  const [app] = await appWithName();
  app.disk.timeOutOnce();
  expect((await start(app, V2)).run(name)).toEqual(['Ada']);
  expect((await start(app.restarted(), V2)).run(name)).toEqual(['Ada']);
});

test('a new version that starts while the disk cannot be read does not pass off the old data as migrated', async () => {
  const app = (await appWithName())[0].restarted();
  app.disk.readError = new Error('blocked');
  const early = await start(app, V2);
  early.run(name);
  expect(early.running.status.storage).toBe('memory');

  app.disk.readError = undefined;
  await app.pass(11_000, 500);

  expect([early.running.status.state, early.errors.at(-1).code]).toEqual(['disconnected', MIGRATION_FAILED]);
  expect((await start(app, V2)).run(name)).toEqual(['Ada']);
});

test('the version is written again with the data, after the database has been deleted under the app', async () => {
  const [app] = await appWithName();
  const page = await start(app, V2);
  app.disk.empty();
  await page.complete(() => name().push('King') && saved());
  expect((await start(app.restarted(), V2)).run(name)).toEqual(['Ada', 'King']);
});

test('with a damaged version row nothing is loaded or overwritten, until the data is erased', async () => {
  const app = (await appWithName())[0].restarted();
  app.disk.records.set('stamp', { version: 'two' });

  const page = await start(app, V2);

  expect([page.run(name), page.errors[0].message]).toEqual(['nobody', expect.stringMatching(/version.*erase/)]);
  await app.pass(100);
  expect(valueOnDisk(app.disk.records, 'prop:name')).toBe('Ada');
  await erase(app);
  expect((await start(app, V2)).running.status.storage).toBe('disk');
});

test('erasing works on a disk that takes no further row', async () => {
  const [app] = await appWithName();
  const commit = app.disk.commit.bind(app.disk);
  app.disk.commit = (write) => {
    if (write.puts.length && app.disk.keys().length) throw new DOMException('full', 'QuotaExceededError');
    return commit(write);
  };
  await erase(app);
  expect([...app.disk.records.keys()].sort()).toEqual(['format', 'owner', 'stamp']);
});

test('erasing works on a database that has just been deleted', async () => {
  const [app, page] = await appWithName();
  app.disk.empty();
  await erase(app);
  expect([app.disk.records.has('stamp'), app.disk.keys(), page.running.status.reason]).toEqual([true, [], 'erased']);
});

test('if the disk cannot be erased, the call rejects, but the pages still forget', async () => {
  const [app, page] = await appWithName();
  app.disk.writeError = new Error('broken');
  await expect(erase(app)).rejects.toMatchObject({ code: STORAGE_FAILED, message: expect.stringMatching(/broken/) });
  expect([page.running.status.reason, page.run(() => AppStorage.has('name'))]).toEqual(['erased', false]);
});

test('a newer format is not erased', async () => {
  const app = (await appWithName())[0].restarted();
  app.disk.records.set('format', 3);
  await expect(erase(app)).rejects.toMatchObject({ code: NEWER_FORMAT });
  expect(app.disk.keys()).toEqual(['prop:name']);
});

test('a page that started on an unreadable disk does not take a logout of long ago for a new one', async () => {
  const [before] = await appWithName();
  await erase(before);
  const bob = await start(before);
  await bob.complete(() => name() && AppStorage.set('name', 'Bob') && saved());

  const app = before.restarted();
  await app.pass(60_000, 10_000);
  app.disk.readError = new Error('blocked');
  const page = await start(app);
  page.run(() => name() && open('draft', '') === '' && AppStorage.set('draft', 'an hour of work'));
  app.disk.readError = undefined;
  await app.pass(11_000, 500);

  const { state, reason } = page.running.status;
  expect([state, reason, page.run(() => AppStorage.get('draft'))]).toEqual(['connected', undefined, 'an hour of work']);
});

test('a first start of version 2, with nothing to migrate, works on a full disk as one of version 1 does', async () => {
  for (const options of [{}, V2]) {
    const app = new SteeredApp();
    app.disk.room = 0;
    expect((await start(app, options)).running.status.state).toBe('connected');
  }
});

test('a new version that starts while the disk cannot be read does not cost the old tab its unsaved keys', async () => {
  const [app, old] = await appWithName();
  app.disk.readError = new Error('blocked');
  app.killHub();
  await app.recover();
  old.run(() => open('draft', '') === '' && AppStorage.set('draft', 'work'));
  await app.pass(100);
  await expect(start(app, V2)).rejects.toMatchObject({ code: STORAGE_FAILED });
  app.disk.readError = undefined;
  await app.pass(11_000, 500);
  expect((await start(app, V2)).run(() => [name(), open('draft', '')])).toEqual([['Ada'], 'work']);
});

test('a page that started on an unreadable disk is erased by a later logout, even if it misses the announcement', async () => {
  const app = (await appWithName())[0].restarted();
  app.disk.records.set('stamp', { version: 'two' });
  const context = await app.join();
  context.run(() => AppStorage.setOrCreate('token', 'secret'));
  await app.pass(100);

  await erase(app);
  await app.pass(3000, 100);

  expect(context.errors.at(-1).code).toBe(9900019);
  expect((await start(app)).run(() => AppStorage.has('token'))).toBe(false);
});

test('a damaged record does not stop the migration of the others, and is reported and kept', async () => {
  const app = (await appWithName())[0].restarted();
  app.disk.records.set('prop:contact', 'not a record');
  const step = () => [AppStorage.set('contact', [open('contact', '')]), AppStorage.set('name', [name()])];

  const page = await start(app, { version: 2, migrations: { 2: step } });

  expect([page.run(name), page.errors[0].code]).toEqual([['Ada'], DAMAGED_RECORD]);
  expect(app.disk.records.get('prop:contact')).toBe('not a record');
});
