/** Records that are saved as a base and a log. */

import { AppStorage, ObservedV2, PersistenceV2, PersistentStorage, saved, Trace } from 'arkstage';
import { describe, expect, test } from 'vitest';
import { endOfTask } from '../support/contexts.ts';
import { BALLAST, bytesOf, mails } from '../support/large-data.ts';
import { valueOnDisk } from '../support/read-disk.ts';
import { appWith, SteeredApp, save } from '../support/steered-app.ts';
import { catchWarnings } from '../support/warnings.ts';

const [STORAGE_FAILED, DAMAGED] = [9900005, 9900006];

const restore = (key, defaultValue?) => PersistentStorage.persistProp(key, defaultValue) ?? AppStorage.get(key);
const plain = (value) => JSON.parse(JSON.stringify(value));
const nextRun = async (app, key) => (await app.restarted().join()).run(() => plain(restore(key, 'nothing saved')));
const rowsOf = (app, kind: string) => app.disk.keys().filter((key) => key.startsWith(`${kind}:`));

async function mailbox(count = 500) {
  const [app, context] = await appWith(1);
  await save(app, context, () => restore('mail', mails(count)));
  return { app, context, mail: context.run(() => AppStorage.get('mail')) };
}

/** The bytes of the rows that are not the very ones that the disk had `before`. */
const bytesWritten = (app, before) => bytesOf([...app.disk.records].filter(([key, row]) => before.get(key) !== row));

describe('a save writes what has changed', () => {
  test.each([
    ['a field', (mail) => (mail[250].read = true)],
    ['a new item', (mail) => mail.unshift(...mails(1, 500))],
    ['a removal', (mail) => mail.splice(250, 1)],
    ['a move', (mail) => mail.push(mail.shift())],
    ['a shared reference', (mail) => mail[0].tags.push(mail[499])],
  ])('%s', async (_, edit) => {
    const { app, context, mail } = await mailbox();
    const before = new Map(app.disk.records);
    await save(app, context, () => edit(mail));
    expect(bytesWritten(app, before)).toBeLessThan(1000);
    expect([await nextRun(app, 'mail'), valueOnDisk(app.disk.records, 'prop:mail')]).toEqual([
      plain(mail),
      plain(mail),
    ]);
  });

  test('in the next run, and under the next hub', async () => {
    const app = (await mailbox()).app.restarted();
    const context = await app.join();
    const mail = context.run(() => restore('mail'));
    const before = new Map(app.disk.records);
    await save(app, context, () => (mail[1].read = true));
    app.disk.writeError = new Error('not now');
    await expect(save(app, context, () => (mail[2].read = true))).rejects.toMatchObject({ code: STORAGE_FAILED });
    app.killHub();
    app.disk.writeError = undefined;
    await app.recover();
    await save(app, context, () => (mail[3].read = true));
    expect(bytesWritten(app, before)).toBeLessThan(2000);
    expect((await nextRun(app, 'mail')).slice(0, 5).map(({ read }) => read)).toEqual([false, true, true, true, false]);
  });

  test('in PersistenceV2, where an untraced change waits for a traced one, through a compaction too', async () => {
    @ObservedV2
    class Doc {
      @Trace traced = 0;
      untraced = 0;
      ballast = BALLAST;
    }
    const [app, context] = await appWith(1);
    const doc = context.run(() => PersistenceV2.connect(Doc, () => new Doc()));
    const onDisk = () => valueOnDisk(app.disk.records, 'v2:module:Doc').value;
    const logs = new Set();
    for (let n = 1; n <= 12; n++) {
      await save(app, context, () => doc.traced++);
      await save(app, context, () => doc.untraced++);
      expect(onDisk()).toMatchObject({ traced: n, untraced: n - 1 });
      logs.add(rowsOf(app, 'log').length);
    }
    expect(Math.max(...logs)).toBeLessThan(10);
  });
});

describe('the database stays in proportion to the data', () => {
  test.each([
    ['small edits', (mail, n) => (mail[n].read = true)],
    ['large edits', (mail, n) => (mail[0].body = `${n}`.padEnd(30_000))],
    ['a rolling window', (mail, n) => mail.splice(0, 20) && mail.push(...mails(20, 500 + 20 * n))],
    ['new arrays of old items', (mail) => AppStorage.set('mail', mail.toReversed())],
  ])('through %s', async (_, edit) => {
    const { app, context } = await mailbox();
    const read = () => context.run(() => plain(AppStorage.get('mail')));
    for (let n = 0; n < 60; n++) {
      await save(app, context, () => edit(AppStorage.get('mail'), n));
      if (n % 5 === 0) await app.wait();
      expect(bytesOf(app.disk.records)).toBeLessThan(3 * bytesOf(read()));
    }
    expect(await nextRun(app, 'mail')).toEqual(read());
  });

  test.each([
    ['with no further write', (app) => app.pass(2000), (app) => app],
    ['in the next run, if this one ends first', () => {}, (app) => app.restarted()],
  ])('when most of it is removed, %s', async (_, wait, next) => {
    const { app, context, mail } = await mailbox();
    await save(app, context, () => (mail.length = 2));
    await wait(app);
    const later = next(app);
    await later.join();
    await later.pass(500);
    expect(bytesOf(later.disk.records)).toBeLessThan(2000);
    expect(await nextRun(later, 'mail')).toEqual(mails(2));
  });

  test.each([
    ['erased', () => PersistentStorage.deleteProp('mail'), []],
    ['replaced', () => AppStorage.set('mail', []), ['prop:mail']],
  ])('and nothing is left of a value that is %s', async (_, remove, keys) => {
    const { app, context, mail } = await mailbox();
    await save(app, context, () => (mail[0].read = true));
    await save(app, context, remove);
    expect(app.disk.keys()).toEqual(keys);
  });
});

describe('a compaction', () => {
  /** Edits until the hub has begun a compaction, which then waits for the clock. */
  async function compacting() {
    const { app, context, mail } = await mailbox(3000);
    for (let n = 0; n < 3; n++)
      await context.complete(() => Object.assign(mail[0], { body: `${n}`.padEnd(150_000) }) && saved());
    expect(rowsOf(app, 'log')).toHaveLength(3);
    return { app, context, mail };
  }

  test('does not hold up the order, and loses nothing that is written meanwhile', async () => {
    const { app, context, mail } = await compacting();
    const other = await app.join();
    await context.complete(async () => (mail[7].read = true));
    expect([other.run(() => AppStorage.get('mail')[7].read), rowsOf(app, 'log').length]).toEqual([true, 3]);
    await save(app, context);
    expect(rowsOf(app, 'log')).toHaveLength(1);
    expect(await nextRun(app, 'mail')).toEqual(plain(mail));
  });

  test('that finds the disk full harms nothing, and small changes are still saved', async () => {
    const { app, context, mail } = await compacting();
    app.disk.room = 10_000;
    await save(app, context, () => (mail[7].read = true));
    expect([rowsOf(app, 'log').length, context.errors]).toEqual([4, []]);
    expect(await nextRun(app, 'mail')).toEqual(plain(mail));
  });

  test('does not write a deleted database again, but the next change does, whole', async () => {
    const { app, context, mail } = await compacting();
    app.disk.empty();
    await app.pass(100, 1);
    expect(app.disk.keys()).toEqual([]);
    await save(app, context, () => (mail[7].read = true));
    expect(context.errors).toMatchObject([{ code: STORAGE_FAILED }]);
    expect(await nextRun(app, 'mail')).toEqual(plain(mail));
  });

  test('that drops an object does not lose it if it comes back', async () => {
    const { app, context, mail } = await mailbox();
    const kept = context.run(() => AppStorage.setAndRef('kept', mail.pop()).get());
    for (let n = 0; n < 25; n++) await save(app, context, () => (mail[n].read = true));
    await save(app, context, () => mail.push(Object.assign(kept, { read: true })));
    await save(app, context, () => kept.tags.push('back'));
    expect((await nextRun(app, 'mail')).at(-1)).toMatchObject({ id: 499, read: true, tags: ['back'] });
  });
});

test('a compaction that finds the store cleared does not let a stop write it again', async () => {
  const { app, context, mail } = await mailbox();
  await save(app, context, () => [restore('token', 'secret'), mail.splice(2)]);
  app.disk.records.clear();
  await app.pass(2000);
  await context.leave();
  expect(app.disk.keys()).toEqual([]);
});

test('an object that has left a record is no longer saved with it, until it comes back', async () => {
  const { app, context, mail } = await mailbox();
  const kept = context.run(() => AppStorage.setAndRef('kept', mail.pop()).get());
  await save(app, context);
  app.disk.writes.length = 0;
  await save(app, context, () => kept.tags.push('private'));
  expect(app.disk.writes).toEqual([]);
  await save(app, context, () => mail.push(kept));
  await save(app, context, () => kept.tags.push('again'));
  expect((await nextRun(app, 'mail')).at(-1).tags).toEqual(['private', 'again']);
});

describe('on a full disk', () => {
  test('storing less helps', async () => {
    const { app, context, mail } = await mailbox();
    app.disk.quota = bytesOf(app.disk.records) + 1000;
    await expect(save(app, context, () => mail.push(...mails(10, 500)))).rejects.toThrow('store less');
    await save(app, context, () => mail.splice(400));
    expect(await nextRun(app, 'mail')).toEqual(mails(400));
  });

  test('so does a little room, even if it is too little for a new base', async () => {
    const { app, context, mail } = await mailbox();
    app.disk.room = 0;
    for (let n = 0; n < 2; n++) await expect(save(app, context, () => mail.pop())).rejects.toThrow('store less');
    app.disk.room = 2000;
    await save(app, context, () => (mail[0].read = true));
    expect(await nextRun(app, 'mail')).toEqual(plain(mail));
  });
});

test('a write that timed out, but then took effect, does not spoil the next', async () => {
  const { app, context, mail } = await mailbox();
  app.disk.timeOutOnce();
  await expect(save(app, context, () => mail.shift())).rejects.toMatchObject({ code: STORAGE_FAILED });
  await save(app, context, () => mail.shift());
  expect(await nextRun(app, 'mail')).toEqual(mails(498, 2));
});

test.each([
  ['a part is junk', (rows) => rows.set('part:0:prop:mail', 'junk')],
  ['a part is missing', (rows) => rows.delete('part:0:prop:mail')],
  ['one byte is wrong', (rows) => new Uint8Array(rows.get('part:0:prop:mail')[3][3])[999]++],
  ['a row of the log is missing', (rows) => rows.delete('log:0:prop:mail')],
  ['the log is longer than its count', (rows) => rows.get('prop:mail').logs--],
  ['the manifest is missing', (rows) => rows.delete('prop:mail')],
])('a record of which %s is reported and kept, harms no other, and can be given up', async (_, damage) => {
  const first = await mailbox();
  await save(first.app, first.context, () => first.mail.pop() && restore('other', mails(400)));
  const app = first.app.restarted();
  damage(app.disk.records);
  const rowsOfMail = () => [...app.disk.records].filter(([key]) => key.endsWith('prop:mail'));
  const damaged = rowsOfMail();
  const context = await app.join();
  expect(context.errors).toMatchObject([{ code: DAMAGED, message: expect.stringContaining('"mail"') }]);

  const saving = save(app, context, () => [restore('mail', mails(300)), restore('other').pop()]);
  await expect(saving).rejects.toMatchObject({ code: DAMAGED });
  await app.pass(1000);
  expect(rowsOfMail().every(([key, row], n) => key === damaged[n][0] && row === damaged[n][1])).toBe(true);
  expect([rowsOfMail().length, await nextRun(app, 'other')]).toEqual([damaged.length, mails(399)]);
  await save(app, context, () => PersistentStorage.deleteProp('mail'));
  expect(rowsOfMail()).toEqual([]);
});

describe('a large record of format 1', () => {
  const items = mails(400);
  const ids = items.map(({ id }) => `§old${id.toString(36)}`);
  const objects = items.flatMap(({ id, read, body }, n) => [
    [ids[n], 'object', '', ['id', id, 'read', read, 'tags', `§tags${n}`, 'body', body], 0],
    [`§tags${n}`, 'array', '', [], 0],
  ]);
  const record = ['§list', ['§list', 'array', '', ids, 1], ...objects, 5];
  const junk = [...record.slice(0, -2), 5];

  function appInFormat1() {
    const app = new SteeredApp();
    app.disk.records.set('format', 1).set('prop:mail', record).set('prop:bad', junk);
    return app;
  }

  test('is migrated once without being opened, while a damaged one stays as it is', async () => {
    const app = appInFormat1();
    await app.join();
    await app.pass(500, 10);
    expect([app.disk.records.get('format'), app.disk.records.get('prop:mail').parts]).toEqual([2, 1]);
    expect(app.disk.records.get('prop:bad')).toBe(junk);
    const later = app.restarted();
    const context = await later.join();
    await later.pass(500, 10);
    expect([context.run(() => plain(restore('mail'))), later.disk.writes]).toEqual([items, []]);
  });

  test('loses nothing, at whatever step of the migration the hub or the browser dies', async () => {
    for (let steps = 0, isMigrated = false; !isMigrated; steps++) {
      const app = appInFormat1();
      const context = app.context();
      const joining = context.run(() => context.connect());
      for (let step = 0; step < steps; step++) {
        await endOfTask();
        if (!(context.toHub.deliver() || context.receive() || app.disk.answer())) app.clock.fireNext();
      }
      isMigrated = app.disk.records.get('format') === 2;
      expect(await nextRun(app, 'mail')).toEqual(items);
      app.killHub();
      await app.recover();
      await joining;
      await save(app, context, () => restore('mail').pop());
      expect(await nextRun(app, 'mail')).toEqual(items.slice(0, -1));
    }
  });

  test('stays whole on a full disk, where other keys are still saved', async () => {
    const app = appInFormat1();
    app.disk.room = 1000;
    const context = await app.join();
    await app.pass(500, 10);
    await save(app, context, () => restore('small', 1));
    expect([app.disk.records.get('prop:mail') === record, await nextRun(app, 'small')]).toEqual([true, 1]);
    expect(await nextRun(app, 'mail')).toEqual(items);
  });
});

describe('where the code for large data cannot be fetched', () => {
  const offline = (app) => Object.assign(app, { loadLargeStorage: () => Promise.reject(new Error('offline')) });

  test('a large value is saved whole, with a warning', async () => {
    const warn = catchWarnings();
    const app = offline(new SteeredApp());
    await save(app, await app.join(), () => restore('mail', mails(500)));
    expect([app.disk.keys(), warn.mock.calls]).toEqual([['prop:mail'], [[expect.stringContaining('offline')]]]);
    expect(await nextRun(app, 'mail')).toEqual(mails(500));
  });

  test('a database that needs it counts as unreadable, and is left alone', async () => {
    const app = offline((await mailbox()).app.restarted());
    const context = await app.join();
    await expect(save(app, context, () => restore('mail', []))).rejects.toThrow(/offline.*memory only/);
    expect(app.disk.writes).toEqual([]);
  });
});
