/** Many small records that are saved at once share rows. */

import { AppStorage, PersistentStorage, saved } from 'arkstage';
import { expect, test } from 'vitest';
import { bytesOf, mails } from '../support/large-data.ts';
import { valueOnDisk } from '../support/read-disk.ts';
import { appWith, SteeredApp } from '../support/steered-app.ts';

const DAMAGED = 9900006;
const KEYS = Array.from({ length: 2000 }, (_, n) => `key${n}`);

const restore = (key, defaultValue?) => PersistentStorage.persistProp(key, defaultValue) ?? AppStorage.get(key);
const nextRun = async (app) => (await app.restarted().join()).run(() => KEYS.map((key) => restore(key, 'none')));
const rowsWith = (app, key: string) => app.disk.keys().filter((row) => row.includes(`"prop:${key}"`));

async function appWithKeys() {
  const [app, context] = await appWith(1);
  await context.complete(() => KEYS.map((key) => restore(key, key)) && saved());
  return { app, context };
}

test('2,000 keys take a few rows, however often they change', async () => {
  const { app, context } = await appWithKeys();
  for (let round = 0; round < 3; round++) {
    await context.complete(() => KEYS.map((key) => AppStorage.set(key, round)) && saved());
    expect(app.disk.keys().length).toBeLessThan(20);
  }
  expect([await nextRun(app), valueOnDisk(app.disk.records, 'prop:key7')]).toEqual([KEYS.map(() => 2), 2]);
});

test('keys that had a row each give it up when they are bundled', async () => {
  const [first, writer] = await appWith(1);
  for (const key of KEYS.slice(0, 3)) await writer.complete(() => restore(key, 'alone') && saved());
  const app = first.restarted();
  const context = await app.join();
  await context.complete(() => KEYS.map((key) => restore(key, '') + AppStorage.set(key, key)) && saved());
  expect([app.disk.keys().filter((key) => key.startsWith('prop:')), await nextRun(app)]).toEqual([[], KEYS]);
});

test.each([
  ['changed', () => AppStorage.set('key7', 'new'), 'new'],
  ['erased', () => PersistentStorage.deleteProp('key7'), 'none'],
  ['made larger', () => AppStorage.set('key7', mails(30)), mails(30)],
  ['made large', () => AppStorage.set('key7', mails(300)), mails(300)],
])('one key that is %s in the next run rewrites only its bundle, and leaves no old value', async (_, change, now) => {
  const app = (await appWithKeys()).app.restarted();
  const context = await app.join();
  const others = new Map([...app.disk.records].filter(([key]) => /^bundle/.test(key) && !key.includes('"prop:key7"')));
  await context.complete(() => [restore('key7'), change()] && saved());
  expect([...others].every(([key, row]) => app.disk.records.get(key) === row)).toBe(true);
  expect([...app.disk.records.values()].flat(2)).not.toContain('key7');
  expect(await nextRun(app)).toEqual(KEYS.with(7, now));
});

test('a write that the disk refuses leaves nothing of itself for the next to save', async () => {
  const { app, context } = await appWithKeys();
  app.disk.room = bytesOf(app.disk.records);
  const tooLarge = () => [AppStorage.set('key1', 'tied'), restore('large', mails(3000))] && saved();
  await expect(context.complete(tooLarge)).rejects.toMatchObject({ code: 9900005 });
  await expect(context.complete(() => AppStorage.set('key2', 'apart') && saved())).rejects.toThrow('"key1", "large"');
  expect(await nextRun(app)).toEqual(KEYS.with(2, 'apart'));
});

test.each([
  ['junk', (rows, key) => rows.set(key, 'junk')],
  ['missing', (rows, key) => rows.delete(key)],
  ['cut short', (rows, key) => rows.set(key, rows.get(key).slice(1))],
])('a row that is %s is reported, and costs no key its data', async (_, damage) => {
  for (const copy of [0, 1]) {
    const app = (await appWithKeys()).app.restarted();
    damage(app.disk.records, rowsWith(app, 'key7')[copy]);
    const context = await app.join();
    expect(context.errors).toMatchObject([
      { code: DAMAGED, message: expect.stringContaining('Nothing has been lost') },
    ]);
    expect(await nextRun(app)).toEqual(KEYS);
    await context.complete(() => restore('key7') && AppStorage.set('key7', 'new') && saved());
    expect((await app.restarted().join()).errors).toEqual([]);
  }
});

test('a record that is damaged in both rows is reported and kept, while its neighbours are saved', async () => {
  const app = (await appWithKeys()).app.restarted();
  for (const key of rowsWith(app, 'key7')) app.disk.records.set(key, app.disk.records.get(key).with(7, ['§lost']));
  const context = await app.join();
  expect(context.errors).toMatchObject([{ code: DAMAGED, message: expect.stringContaining('"key7"') }]);
  await context.complete(() => restore('key8') && AppStorage.set('key8', 'new') && saved());
  expect(JSON.stringify(app.disk.records.get(rowsWith(app, 'key7')[0]))).toContain('§lost');
  expect((await app.restarted().join()).errors).toMatchObject([{ message: expect.stringContaining('"key7"') }]);
  await context.complete(() => PersistentStorage.deleteProp('key7') ?? saved());
  expect([rowsWith(app, 'key7'), await nextRun(app)]).toEqual([[], KEYS.with(7, 'none').with(8, 'new')]);
});

test.each([
  ['whose erasure has failed', ['old'], (app) => Object.assign(app.disk, { writeError: new Error('not now') })],
  ['that is damaged', 'junk', () => {}],
])('a row %s does not come back when its key has been bundled and erased', async (_, row, disturb) => {
  const app = new SteeredApp();
  app.disk.records.set('prop:key7', row);
  const context = await app.join();
  const fails = disturb(app);
  const erase = () => PersistentStorage.deleteProp('key7');
  if (fails) await expect(context.complete(() => erase() ?? saved())).rejects.toThrow('not now');
  app.disk.writeError = undefined;
  await context.complete(() => [erase(), KEYS.map((key) => restore(key, key))] && saved());
  await context.complete(() => erase() ?? saved());
  expect([app.disk.records.has('prop:key7'), await nextRun(app)]).toEqual([false, KEYS.with(7, 'none')]);
});

test("a neighbour's save does not undo half of a write that timed out but took effect", async () => {
  const { app, context } = await appWithKeys();
  app.disk.timeOutOnce();
  const both = () => [AppStorage.set('key1', 'new'), restore('alone', 'new')] && saved();
  await expect(context.complete(both)).rejects.toThrow('too slow');
  app.disk.tooLarge.add('prop:alone');
  await expect(context.complete(() => AppStorage.set('key2', 'new') && saved())).rejects.toThrow('failed');
  expect(['prop:key1', 'prop:alone'].map((name) => valueOnDisk(app.disk.records, name))).toEqual(['new', 'new']);
  app.disk.tooLarge.clear();
  await context.complete(saved);
  expect(await nextRun(app)).toEqual(KEYS.with(1, 'new').with(2, 'new'));
});
