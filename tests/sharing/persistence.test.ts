import { AppStorage, PersistentStorage, saved } from 'arkstage';
import { describe, expect, test, vi } from 'vitest';
import { endOfTask } from '../support/contexts.ts';
import { appWith, forceCompaction, SteeredApp } from '../support/steered-app.ts';
import { SteeredDisk } from '../support/steered-disk.ts';
import { catchWarnings } from '../support/warnings.ts';

const restore = (key, defaultValue?) => PersistentStorage.persistProp(key, defaultValue) ?? AppStorage.get(key);
const onDisk = async (app, key) => (await app.restarted().join()).run(() => restore(key, 'nothing saved'));

/** An app whose last run saved these keys. */
async function appThatSaved(values) {
  const [app, context] = await appWith(1);
  context.run(() => Object.entries(values).map(([key, value]) => restore(key, value)));
  await app.settle();
  return app.restarted();
}

describe('persistProp', () => {
  test('loads a saved key only when it is named, and leaves the default alone', async () => {
    const context = await (await appThatSaved({ key: { n: 1 } })).join();
    const defaultValue = { n: 0 };
    expect(context.run(() => [AppStorage.has('key'), PersistentStorage.keys()])).toEqual([false, []]);
    expect(context.run(() => [restore('key', defaultValue), PersistentStorage.keys()])).toEqual([{ n: 1 }, ['key']]);
    expect(defaultValue).toEqual({ n: 0 });
  });

  test('prefers saved data to a default that nobody has written, in every context that holds the default', async () => {
    const app = await appThatSaved({ key: { size: { w: 7 } } });
    const [a, b] = [await app.join(), await app.join()];
    const { size } = a.run(() => AppStorage.setAndLink('key', { size: { w: 0 } }).get());
    await app.settle();
    expect(b.run(() => restore('key'))).toEqual({ size: { w: 7 } });
    await app.settle();
    size.w++;
    await app.settle();
    expect(await onDisk(app, 'key')).toEqual({ size: { w: 8 } });
  });

  test.each([
    ['setOrCreate', () => AppStorage.setOrCreate('key', [1]), 1],
    ['a change inside a default', () => AppStorage.setAndRef('key', []).get().push(1), 1],
    ['the saved value again', () => AppStorage.setOrCreate('key', [7]), 0],
  ])('prefers a written value, and warns if that differs from the saved one: %s', async (_, write, warnings) => {
    const warn = catchWarnings();
    const app = await appThatSaved({ key: [7] });
    const value = (await app.join()).run(() => [write(), restore('key')][1]);
    await app.settle();
    expect([value, await onDisk(app, 'key')]).toEqual(Array(2).fill(warnings ? [1] : [7]));
    expect(warn).toHaveBeenCalledTimes(warnings);
  });

  test('before the app starts gives an object that takes the saved data and keeps its writes', async () => {
    const app = await appThatSaved({ key: { theme: 'dark', visits: 3 } });
    const page = app.context();
    const settings = page.run(() => restore('key', { theme: 'light', visits: 0 }));
    settings.visits = 9;
    await page.join();
    expect([settings, await onDisk(app, 'key')]).toEqual(Array(2).fill({ theme: 'dark', visits: 9 }));
  });
});

test.each([
  ['compaction', (_, page) => page.run(forceCompaction)],
  [
    'a start that failed',
    async (app, page) => {
      app.disk.records.set('format', 3);
      await expect(page.join()).rejects.toThrow('format 3');
      app.disk.records.set('format', 2);
    },
  ],
])('what a page adds to a default before the app starts is added to the saved data, after %s', async (_, disturb) => {
  const app = await appThatSaved({ todos: ['saved'] });
  const page = app.context();
  page.run(() => restore('todos', []).push('early') && AppStorage.set('todos', AppStorage.get('todos')));
  await disturb(app, page);
  await page.join();
  expect(await onDisk(app, 'todos')).toEqual(['saved', 'early']);
});

test('a Set can let go of a member that was a default and has taken the saved data since', async () => {
  const app = await appThatSaved({ user: { name: 'saved' } });
  const [a, b] = [await app.join(), await app.join()];
  const user = a.run(() => AppStorage.setAndRef('user', { name: '' }).get());
  const chosen = a.run(() => AppStorage.setAndRef('chosen', new Set([user])).get());
  a.run(() => restore('user'));
  await app.settle();
  expect(chosen.delete(user)).toBe(true);
  await app.settle();
  expect(b.run(() => AppStorage.get('chosen').size)).toBe(0);
});

describe('a page that stops and starts again', () => {
  test('does not bring back what was erased or deleted meanwhile', async () => {
    const [app, page, other] = await appWith(2);
    page.run(() => restore('token', 'secret'));
    await page.leave();
    await page.run(forceCompaction);
    other.run(() => [PersistentStorage.deleteProp('token'), AppStorage.delete('token')]);
    await page.join();
    expect([page.run(() => AppStorage.has('token')), await onDisk(app, 'token')]).toEqual([false, 'nothing saved']);
  });

  test('as the only one keeps its keys, its objects and its links, and goes on saving', async () => {
    const [app, page] = await appWith(1);
    const list = page.run(() => restore('list', [1, 2]));
    page.run(() => AppStorage.setAndLink('passing', 1));
    await page.leave();
    list.shift();
    await page.join();
    list.push(3);
    const other = await app.join();
    expect(other.run(() => [AppStorage.get('passing'), AppStorage.delete('passing')])).toEqual([1, false]);
    expect(await onDisk(app, 'list')).toEqual([2, 3]);
  });
});

test('deleteProp erases a key whether or not this run persisted it, and leaves its value in AppStorage', async () => {
  const app = await appThatSaved({ named: 1, unnamed: 2, other: 3 });
  const context = await app.join();
  context.run(() => [restore('named'), PersistentStorage.deleteProp('named'), PersistentStorage.deleteProp('unnamed')]);
  await context.complete(() => AppStorage.set('named', 5) && saved());
  expect(app.disk.keys()).toEqual(['prop:other']);
  expect(context.run(() => AppStorage.get('named'))).toBe(5);
});

describe('saving', () => {
  test('starts at once, takes a run as a whole, and writes only the keys that changed', async () => {
    const app = await appThatSaved({ deep: { list: [{ n: 0 }] }, flat: 0, untouched: [] });
    const context = await app.join();
    context.run(() => ['deep', 'flat', 'untouched'].map((key) => restore(key)));
    await app.settle();
    context.run(() => [AppStorage.get('deep').list[0].n++, AppStorage.set('flat', 1), AppStorage.setOrCreate('x', 1)]);
    await app.settle();
    expect(app.disk.writes).toEqual([['prop:deep', 'prop:flat']]);
    expect(await onDisk(app, 'deep')).toEqual({ list: [{ n: 1 }] });
  });

  test('keeps an object that two keys share as one, even while only one key is loaded', async () => {
    const shared = { n: 0 };
    const app = await appThatSaved({ left: { shared }, right: { shared } });
    const context = await app.join();
    await context.complete(() => ++restore('left').shared.n && saved());
    const [right, left] = (await app.restarted().join()).run(() => [restore('right'), restore('left')]);
    expect(right.shared).toBe(left.shared);
    expect(right.shared.n).toBe(1);
  });

  test('saved() waits for the write that holds the last change, not for an earlier one', async () => {
    const [app, context] = await appWith(1);
    const done = vi.fn();
    const exchange = async () => {
      for (let round = 0; round < 3; round++) {
        await endOfTask();
        while (context.toHub.deliver() || context.receive());
      }
    };
    context.run(() => restore('key', 1));
    await exchange();
    context.run(() => AppStorage.set('key', 2) && saved().then(done));
    await exchange();
    app.disk.answer();
    await exchange();
    expect(done).not.toHaveBeenCalled();
    app.disk.answer();
    await exchange();
    expect(done).toHaveBeenCalled();
    expect(await onDisk(app, 'key')).toBe(2);
  });

  test('unpersisted keys last until the last context has left', async () => {
    const [app, a, b] = await appWith(2);
    a.run(() => [restore('kept', 1), AppStorage.setOrCreate('passing', 1)]);
    await a.leave();
    expect(b.run(() => AppStorage.get('passing'))).toBe(1);
    await b.leave();
    expect((await app.join()).run(() => [AppStorage.size(), restore('kept')])).toEqual([0, 1]);
  });
});

describe('a disk that fails', () => {
  test('to write rejects saved(), tells the other contexts once, and gets everything when it works again', async () => {
    const app = await appThatSaved({ key: 'old' });
    const [a, b] = [await app.join(), await app.join()];
    app.disk.writeError = new Error('no room');
    for (const value of ['new', 'newer']) {
      const saving = a.complete(() => restore('key') && AppStorage.set('key', value) && saved());
      await expect(saving).rejects.toMatchObject({ code: 9900005, message: expect.stringMatching(/"key".*no room/) });
    }
    expect(b.errors).toMatchObject([{ code: 9900005 }]);
    expect(await onDisk(app, 'key')).toBe('old');

    app.disk.writeError = undefined;
    await a.complete(saved);
    expect(await onDisk(app, 'key')).toBe('newer');
  });

  test('to read is not taken for empty: the app runs in memory, says so, and writes nothing', async () => {
    const app = await appThatSaved({ key: 'old' });
    app.disk.readError = new Error('denied');
    const context = await app.join();
    await expect(context.complete(() => restore('key', 'default') && saved())).rejects.toThrow(/denied.*memory only/);
    expect(context.errors).toMatchObject([{ code: 9900005 }]);
    expect(app.disk.writes).toEqual([]);
  });
});

test.each([
  ['not a list', { n: 1 }],
  ['empty', []],
  ['missing an object', ['§1', ['§1', 'object', '', ['inner', '§2'], 0]]],
  ['of an unknown kind', ['§1', ['§1', 'tuple', '', [], 0]]],
  ['short of element ids', ['§1', ['§1', 'array', '', [1, 2], [5]]]],
  ['posing as a store', ['§appStorage', ['§appStorage', 'object', '', [], 0]]],
])('a record that is %s is reported and kept, takes no other with it, and can be given up', async (_, damaged) => {
  const app = await appThatSaved({ good: 1 });
  app.disk.records.set('prop:bad', damaged);
  const [context, bystander] = [await app.join(), await app.join()];
  expect(context.errors).toMatchObject([{ code: 9900006, message: expect.stringContaining('"bad"') }]);

  context.run(() => [restore('bad', 'default'), AppStorage.set('good', restore('good') + 1)]);
  await expect(context.complete(saved)).rejects.toMatchObject({ code: 9900006 });
  await bystander.complete(saved);
  expect([app.disk.records.get('prop:bad'), await onDisk(app, 'good')]).toEqual([damaged, 2]);

  await context.complete(() => [PersistentStorage.deleteProp('bad'), restore('bad')] && saved());
  expect(await onDisk(app, 'bad')).toBe('default');
});

test("saved() rejects for a change deep inside a damaged record's key", async () => {
  const app = new SteeredApp();
  app.disk.records.set('prop:bad', 'junk');
  const [a, b] = [await app.join(), await app.join()];
  a.run(() => restore('bad', { list: [] }));
  await app.settle();
  await expect(b.complete(() => AppStorage.get('bad').list.push(1) && saved())).rejects.toMatchObject({
    code: 9900006,
  });
});

test('data in a newer format is refused and left untouched', async () => {
  const disk = new SteeredDisk();
  disk.records.set('format', 3).set('prop:key', 'from the future');
  const page = new SteeredApp(disk).context();
  page.run(() => restore('key', 'default'));
  await expect(page.join()).rejects.toMatchObject({ code: 9900007, message: expect.stringContaining('format 3') });
  expect([disk.writes, page.run(() => AppStorage.get('key'))]).toEqual([[], 'default']);
});

test('the last context to leave is not told that the hub has stopped', async () => {
  const [, page] = await appWith(1);
  await page.leave();
  expect(page.errors).toEqual([]);
});
