import { join } from 'node:path';
import { format } from 'node:util';
import { AppStorage, PersistentStorage, saved } from 'arkstage';
import { expect, test, vi } from 'vitest';
import { folderWith } from '../support/folder.ts';
import { appWith } from '../support/steered-app.ts';
import { SteeredDisk } from '../support/steered-disk.ts';
import { blocksIn, blockWith } from './support/markdown.ts';

const IMPORT = /^import [^;]+;$/gm;
const PRINTS = /\/\/ prints (.+)/g;

/** Makes a block the body of a function, so that a simulated context can be the one to run it. */
async function functionOf(code: string) {
  const body = code.replace(IMPORT, '').replace(/^export /gm, '');
  const module = `${code.match(IMPORT).join('\n')}\nexport default async () => {\n${body}\n};`;
  const folder = folderWith({ 'block.ts': module });
  return (await import(/* @vite-ignore */ join(folder, 'block.ts'))).default;
}

function savedValueOf(key: string) {
  PersistentStorage.persistProp(key, 'nothing saved');
  return AppStorage.get(key);
}

test.each(blocksIn('ts').filter(({ code }) => code.match(PRINTS)))(
  'the block at $page:$line prints what it says',
  async ({ code }) => {
    const log = vi.spyOn(console, 'log').mockImplementation(() => {});
    const [app, context] = await appWith(1);
    await context.complete(await functionOf(code));
    await app.settle();

    const stated = Array.from(code.matchAll(PRINTS), ([, line]) => line);
    expect(log.mock.calls.map((words) => format(...words))).toEqual(stated);
    expect(context.errors).toEqual([]);
  },
);

test("the guide's changes to a cart reach another context", async () => {
  const [app, writer, reader] = await appWith(2);
  await writer.complete(await functionOf(blockWith('docs/guide.md', 'cart.items').code));
  await app.settle();

  expect(reader.run(() => AppStorage.get('cart'))).toEqual({ items: ['tea', 'milk'], owner: { name: 'guest' } });
});

test("the guide's setting outlives the browser", async () => {
  const [app, context] = await appWith(1);
  await context.complete(await functionOf(blockWith('docs/guide.md', 'persistProp').code));

  expect((await app.restarted().join()).run(() => savedValueOf('settings'))).toEqual({ theme: 'dark' });
});

test('the migration moves the saved values, erases the old keys, and does so once', async () => {
  const { code } = blockWith('docs/migration.md', 'takeOld');
  const migrate = await functionOf(`${code}return [preferences.volume, ...preferences.favourites];`);
  const [oldApp, oldContext] = await appWith(1);
  await oldContext.complete(() => {
    PersistentStorage.persistProp('volume', 80);
    PersistentStorage.persistProp('favourites', ['jazz']);
    return saved();
  });

  const app = oldApp.restarted();
  const context = await app.join();
  expect(await context.complete(migrate)).toEqual([80, 'jazz']);
  await context.complete(saved);
  expect(app.disk.keys()).toEqual(['v2:module:Preferences']);
  expect(await (await app.restarted().join()).complete(migrate)).toEqual([80, 'jazz']);
});

test("the storage format's record opens as the value that it is said to hold", async () => {
  const disk = new SteeredDisk();
  disk.records.set('prop:example', JSON.parse(blockWith('docs/storage-format.md', '"tags"').code));
  const [, context] = await appWith(1, disk);

  expect(context.run(() => savedValueOf('example'))).toEqual({ tags: ['x', 2], sign: '§1' });
});
