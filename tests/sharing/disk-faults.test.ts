import { AppStorage, PersistenceV2, PersistentStorage, saved } from 'arkstage';
import { describe, expect, test, vi } from 'vitest';
import { endOfTask } from '../support/contexts.ts';
import { appWith, SteeredApp } from '../support/steered-app.ts';
import { catchWarnings } from '../support/warnings.ts';

const STORAGE_FAILED = 9900005;
const valueOnDisk = (app, key: string) => app.disk.records.get(`prop:${key}`)?.[0];

function restore(key: string, defaultValue: unknown = 'default') {
  PersistentStorage.persistProp(key, defaultValue);
  return AppStorage.get(key);
}

const put = (key: string, value: unknown) => restore(key, value) && AppStorage.set(key, value);

describe('a record that does not fit', () => {
  test('holds back what was written in the same run, and nothing else', async () => {
    const [app, context] = await appWith(1);
    app.disk.tooLarge.add('prop:large');
    for (const keys of [['first'], ['before'], ['large', 'tied'], ['after']]) {
      context.run(() => keys.map((key) => put(key, 1)));
      await endOfTask();
    }
    const failure = await context.complete(saved).catch((error) => error);
    expect(failure).toMatchObject({
      code: STORAGE_FAILED,
      message: expect.stringContaining('Saving "large", "tied" failed'),
    });
    expect(app.disk.keys()).toEqual(['prop:after', 'prop:before', 'prop:first']);
  });

  test('is saved with no further call once it does, and is reported only once until then', async () => {
    const [app, context] = await appWith(1);
    const notified = vi.fn();
    app.disk.tooLarge.add('v2:module:doc');
    context.run(() => [PersistenceV2.notifyOnError(notified), PersistenceV2.connect(Object, 'doc', () => ({ n: 1 }))]);
    await app.pass(60_000, 1000);
    expect([notified.mock.calls.length, context.errors]).toMatchObject([1, [{ code: STORAGE_FAILED }]]);

    app.disk.tooLarge.clear();
    await app.pass(30_000, 1000);
    expect(app.disk.keys()).toEqual(['v2:module:doc']);
  });

  test('is still to be saved under the next hub', async () => {
    const [app, context] = await appWith(1);
    await context.complete(() => put('key', 'old') && saved());
    app.disk.tooLarge.add('prop:key');
    context.run(() => put('key', 'new'));
    await app.settle();
    app.killHub();
    await app.recover();
    await expect(context.complete(saved)).rejects.toMatchObject({ code: STORAGE_FAILED });
    app.disk.tooLarge.clear();
    await context.complete(saved);
    expect(valueOnDisk(app, 'key')).toBe('new');
  });
});

test.each([
  ['deleted', (disk) => disk.empty(), () => {}],
  ['cleared with no event', (disk) => disk.records.clear(), () => put('second', 3)],
])('a database that is %s is reported, and written again in one go', async (_, empty, write) => {
  const [app, context] = await appWith(1);
  await context.complete(() => put('first', 1) && put('second', 2) && saved());
  empty(app.disk);
  await context.complete(() => [write()] && saved());
  expect(app.disk.writes.at(-1).sort()).toEqual(['prop:first', 'prop:second']);
  expect(context.errors).toMatchObject([{ code: STORAGE_FAILED, message: expect.stringContaining('deleted') }]);
});

describe('a disk that could not be read at the start', () => {
  async function inMemory() {
    catchWarnings();
    const [first, writer] = await appWith(1);
    await writer.complete(() => {
      put('doc', { text: 'saved' });
      put('unnamed', 1);
      PersistenceV2.connect(Object, 'v2', () => ({ text: 'saved' }));
      return saved();
    });
    const app = first.restarted();
    app.disk.readError = new Error('denied');
    const context = await app.join();
    expect(context.status.storage).toBe('memory');
    return { app, context };
  }

  /** Leaves `late` frozen, and gives the context that has started the app without it or the disk. */
  async function startAfreshWithout(app, late) {
    late.thread.freeze();
    app.disk.readError = new Error('denied');
    app.killHub();
    const fresh = app.context();
    fresh.connect();
    await app.recover();
    return fresh;
  }

  test('gets the new keys once it can be, and keeps its own', async () => {
    const { app, context } = await inMemory();
    context.run(() => put('new', 2));
    await app.settle();
    app.disk.readError = undefined;
    await Promise.all([context.run(saved), app.recover()]);
    expect(app.disk.keys()).toEqual(['prop:doc', 'prop:new', 'prop:unnamed', 'v2:module:v2']);
    expect([context.status.storage, context.run(() => restore('unnamed'))]).toEqual(['disk', 1]);
  });

  test('says that an erasure has not held, and leaves alone a key that is not persisted', async () => {
    const { app, context } = await inMemory();
    await context.complete(async () => [PersistenceV2.remove('v2'), AppStorage.setOrCreate('unnamed', 'written')]);
    app.disk.readError = undefined;
    await app.pass(11_000, 500);
    expect(context.errors.at(-1)).toMatchObject({ code: 9900015, message: expect.stringContaining('of "v2" can') });
    expect(context.run(() => [AppStorage.get('unnamed'), restore('unnamed')])).toEqual(['written', 1]);
  });

  test.each([
    ['PersistentStorage', PersistentStorage, () => restore('doc', { text: 'saved' })],
    ['PersistenceV2', PersistenceV2, () => PersistenceV2.connect(Object, 'doc', () => ({ text: 'saved' }))],
  ])(
    'leaves the keys of a late context in %s, and says so when it rolls back their changes',
    async (_, store, open) => {
      const [app, late] = await appWith(1);
      const doc = late.run(open);
      await late.complete(saved);
      const fresh = await startAfreshWithout(app, late);
      late.thread.thaw();
      await app.recover();
      expect(late.run(store.keys)).toEqual(['doc']);

      late.run(() => Object.assign(doc, { text: 'in memory' }));
      await app.settle();
      expect(fresh.run(open)).toEqual({ text: 'in memory' });
      app.disk.readError = undefined;
      await app.pass(11_000, 500);
      expect([doc, late.errors.at(-1)]).toMatchObject([
        { text: 'saved' },
        { code: 9900015, message: expect.stringContaining('of "doc" can') },
      ]);
    },
  );

  test("keeps a late context's V2 object connected if the new run has made a default for its key", async () => {
    const open = (text: string) => () => PersistenceV2.connect(Object, 'doc', () => ({ text }));
    const [app, late] = await appWith(1);
    const held = [late.run(open('saved'))];
    await late.complete(saved);
    const fresh = await startAfreshWithout(app, late);
    held.push(fresh.run(open('default')));
    await app.settle();
    late.thread.thaw();
    await app.recover();
    app.disk.readError = undefined;
    await app.pass(11_000, 500);
    expect(held).toEqual([{ text: 'saved' }, { text: 'saved' }]);

    await late.complete(async () => {
      held[0].text = 'edited';
      PersistenceV2.save('doc');
    });
    expect(held[1]).toEqual({ text: 'edited' });
    expect((await app.restarted().join()).run(open(''))).toEqual({ text: 'edited' });
  });

  test('gives its values to the objects that stood in for them, and says so', async () => {
    const { app, context } = await inMemory();
    const held = context.run(() => [
      restore('doc', { text: '' }),
      PersistenceV2.connect(Object, 'v2', () => ({ text: '' })),
    ]);
    await app.settle();
    app.killHub();
    await app.recover();
    app.disk.readError = undefined;
    await app.pass(11_000, 500);

    expect([held, app.disk.writes]).toEqual([[{ text: 'saved' }, { text: 'saved' }], []]);
    expect(context.errors).toMatchObject([
      { code: STORAGE_FAILED },
      { code: 9900015, message: expect.stringMatching(/"doc".*"v2"|"v2".*"doc"/) },
    ]);
    await expect(context.complete(saved)).rejects.toMatchObject({ code: 9900015 });
    await context.complete(() => Object.assign(held[0], { text: 'edited' }) && saved());
    expect((await app.restarted().join()).run(() => restore('doc'))).toEqual({ text: 'edited' });
  });
});

test('a disk that cannot be read after a change of hub gets what was written meanwhile, when it can', async () => {
  const [app, context] = await appWith(1);
  await context.complete(() => put('key', 'old') && saved());
  app.disk.readError = new Error('asleep');
  app.killHub();
  await app.recover();
  await expect(context.complete(() => put('key', 'new') && saved())).rejects.toMatchObject({ code: STORAGE_FAILED });
  app.disk.readError = undefined;
  await Promise.all([context.run(saved), app.recover()]);
  expect(valueOnDisk(app, 'key')).toBe('new');
});

test('a hub that outlives its last context to finish saving ends once it has', async () => {
  const [app, context] = await appWith(1);
  app.disk.writeError = new Error('no room');
  await context.complete(async () => put('key', 1));
  context.kill();
  await app.pass(500);
  app.disk.writeError = undefined;
  await app.pass(11_000, 500);
  expect([valueOnDisk(app, 'key'), await app.locks.held('hub/')]).toEqual([1, []]);
});

describe('a damaged record', () => {
  test('that is given up just as the hub dies fails saved()', async () => {
    const app = new SteeredApp();
    app.disk.records.set('prop:bad', 'junk');
    const context = await app.join();
    context.run(() => PersistentStorage.deleteProp('bad'));
    await endOfTask();
    while (context.toHub.deliver());
    app.killHub();
    await app.recover();
    await expect(context.complete(saved)).rejects.toMatchObject({ code: 9900006 });
  });

  test('is still kept, and still fails saved(), under the next hub', async () => {
    const app = new SteeredApp();
    app.disk.records.set('prop:bad', 'junk');
    const context = await app.join();
    context.run(() => put('bad', 1));
    await app.settle();
    app.killHub();
    await app.recover();
    await expect(context.complete(saved)).rejects.toMatchObject({ code: 9900006 });
    expect([app.disk.records.get('prop:bad'), context.errors.length]).toEqual(['junk', 2]);
  });

  test('that a migration writes to leaves the old key on disk', async () => {
    const app = new SteeredApp();
    app.disk.records.set('prop:volume', [7]).set('v2:module:player', 'junk');
    const context = await app.join();
    const migrating = context.complete(() => {
      PersistenceV2.connect(Object, 'player', () => ({ volume: 0 })).volume = restore('volume');
      PersistentStorage.deleteProp('volume');
      return saved();
    });
    await expect(migrating).rejects.toMatchObject({ code: 9900006 });
    app.killHub();
    await app.recover();
    expect([valueOnDisk(app, 'volume'), app.disk.records.get('v2:module:player')]).toEqual([7, 'junk']);
  });
});
