import {
  AppStorage,
  AppStorageV2,
  PersistenceV2,
  PersistentStorage,
  saved,
  synced,
  transaction,
  watch,
} from 'arkstage';
import { describe, expect, test, vi } from 'vitest';
import { endOfTask } from '../support/contexts.ts';
import { appWith } from '../support/steered-app.ts';

const WRITES_LOST = 9900015;
const get = (key: string) => () => AppStorage.get(key);
const push = (item: unknown) => () => AppStorage.get('list').push(item);
const count = () => transaction(() => AppStorage.set('n', AppStorage.get('n') + 1));

async function running({ persist = false } = {}) {
  const [app, a, b] = await appWith(2);
  const create = persist ? PersistentStorage.persistProp : AppStorage.setOrCreate;
  a.run(() => [create('list', []), create('n', 0)]);
  await app.settle();
  return { app, a, b };
}

/** The hub gets all that the context has sent. */
async function send(context) {
  await endOfTask();
  while (context.toHub.deliver()) await endOfTask();
}

describe('when the hub dies', () => {
  test('objects, handles and unpersisted keys stay, and nobody is notified of anything', async () => {
    const { app, a, b } = await running();
    const onChange = vi.fn();
    const make = () => ({ map: new Map([['k', { bytes: Uint8Array.of(1) }]]) });
    a.run(() => [push(make())(), AppStorageV2.connect(Object, 'v2', make)]);
    await app.settle();
    const read = () => [AppStorage.get('list')[0].map.get('k'), AppStorageV2.connect(Object, 'v2').map];
    const [before, link, prop] = b.run(() => [read(), AppStorage.link('n'), AppStorage.prop('list')]);
    b.run(() => [watch(() => [read(), ...AppStorage.keys()], onChange), prop.get().push('local')]);
    await app.settle();

    app.killHub();
    await app.recover();

    for (const [index, object] of b.run(read).entries()) expect(object).toBe(before[index]);
    expect([onChange.mock.calls, prop.get().at(-1), a.errors, b.errors]).toEqual([[], 'local', [], []]);
    a.run(() => AppStorage.set('n', 5));
    await app.settle();
    expect([link.get(), a.run(() => AppStorage.delete('n'))]).toEqual([5, false]);
  });

  test('the status says so until there is another', async () => {
    const { app, a } = await running();
    app.killHub();
    await endOfTask();
    app.clock.advance(50);
    expect(a.status.state).toBe('reconnecting');
    await app.recover();
    expect(a.status).toEqual({ state: 'connected', storage: 'disk', mode: 'shared-worker' });
  });

  test.each([
    ['never reached it', () => {}],
    ['was applied, but only another context heard of that', async (a, b) => [await send(a), b.receive(), b.receive()]],
  ])('a write and a transaction that %s count once', async (_, getSoFar) => {
    const { app, a, b } = await running();
    const counted = a.run(() => push('x')() && count());
    await endOfTask();
    await getSoFar(a, b);
    a.fromHub.queue.length = 0;
    app.killHub();
    await app.recover();

    await counted;
    for (const context of [a, b]) expect(context.run(() => [get('list')(), get('n')()])).toEqual([['x'], 1]);
    expect(a.errors).toEqual([]);
  });

  test('what it had not written yet is saved, and saved() waits for that', async () => {
    const { app, a } = await running({ persist: true });
    const saving = a.run(() => push('x')() && saved()).then(() => app.disk.records.get('prop:list').flat(2));
    await send(a);
    while (a.receive());
    app.killHub();
    await app.recover();
    expect(await saving).toContain('x');
  });

  test('what was saved by a context that died with it beats the older state of the rest', async () => {
    const { app, a, b } = await running({ persist: true });
    const list = b.run(get('list'));
    b.paused = true;
    await a.complete(() => [push('x')(), PersistentStorage.deleteProp('n')] && saved());
    b.fromHub.queue.length = 0;
    b.paused = false;
    a.kill();
    app.killHub();
    await app.recover();
    expect([list, b.run(PersistentStorage.keys), app.disk.keys()]).toEqual([['x'], ['list'], ['prop:list']]);
  });

  test('a tab that arrives first waits for the state of the others, so that its default loses', async () => {
    const { app, a, b } = await running();
    a.run(() => AppStorage.set('n', 7));
    await app.settle();
    app.killHub();
    const newcomer = app.context();
    const link = newcomer.run(() => AppStorage.setAndLink('n', 0));
    newcomer.connect();
    await app.recover();
    expect([link.get(), b.run(get('n'))]).toEqual([7, 7]);
  });

  test('the subscriptions of a context that died with it are released', async () => {
    const { app, a, b } = await running();
    a.run(() => AppStorage.link('n'));
    await app.settle();
    a.kill();
    app.killHub();
    await app.recover();
    expect(b.run(() => AppStorage.delete('n'))).toBe(true);
  });

  test('a frozen context holds the rest up for less than a second, keeps its subscriptions, and catches up', async () => {
    const { app, a, b } = await running();
    const link = b.run(() => AppStorage.link('n'));
    await app.settle();
    b.run(push('unsent'));
    b.thread.freeze();
    app.killHub();
    const isDone = vi.fn();
    a.run(count).then(isDone);
    await app.pass(600);
    expect([isDone.mock.calls.length, a.run(() => AppStorage.delete('n'))]).toEqual([1, false]);

    b.thread.thaw();
    await app.recover();
    expect([link.get(), a.run(get('list')), b.errors]).toEqual([1, ['unsent'], []]);
  });

  test('stopping waits for the next hub, and loses nothing', async () => {
    const { app, a, b } = await running();
    app.killHub();
    a.run(push('last'));
    await Promise.all([a.leave(), app.pass(200)]);
    expect(b.run(get('list'))).toEqual(['last']);
  });
});

describe('a context that was frozen while a new tab started the app afresh', () => {
  async function overtaken(inNewTab = () => {}) {
    const [app, late] = await appWith(1);
    late.run(() => [AppStorage.setOrCreate('draft', { text: 'mine' }), PersistentStorage.persistProp('kept', 1)]);
    await app.settle();
    late.thread.freeze();
    app.killHub();
    const fresh = app.context();
    fresh.connect();
    await app.recover();
    fresh.run(inNewTab);
    await app.settle();
    late.thread.thaw();
    await app.recover();
    return { app, late, fresh };
  }

  test('brings back the keys that the app lacks', async () => {
    const { late, fresh } = await overtaken();
    expect([fresh.run(get('draft')), fresh.run(PersistentStorage.keys), late.errors]).toEqual([
      { text: 'mine' },
      ['kept'],
      [],
    ]);
  });

  test('is told which of its keys the app has other values for, and so is its next saved()', async () => {
    const { late } = await overtaken(() => AppStorage.setOrCreate('draft', { text: 'theirs' }));
    expect(late.run(get('draft'))).toEqual({ text: 'theirs' });
    expect(late.errors).toMatchObject([{ code: WRITES_LOST, message: expect.stringMatching(/draft/) }]);
    expect(late.errors[0].message).not.toContain('kept');
    await expect(late.complete(saved)).rejects.toMatchObject({ code: WRITES_LOST });
    await late.complete(saved);
  });

  test('still has its saved() told of that after a call that failed for another reason', async () => {
    const { app, late } = await overtaken(() => AppStorage.setOrCreate('draft', { text: 'theirs' }));
    app.disk.writeError = new Error('no room');
    late.run(() => AppStorage.set('kept', 2));
    await expect(late.complete(saved)).rejects.toThrow('no room');
    app.disk.writeError = undefined;
    await expect(late.complete(saved)).rejects.toMatchObject({ code: WRITES_LOST });
  });
});

/** The second has seen a write of the first's that was never confirmed. Both are frozen while the app starts afresh. */
async function twoLateContexts() {
  const { app, a, b } = await running();
  a.run(push('x'));
  await send(a);
  b.receive();
  a.fromHub.queue.length = 0;
  for (const { thread } of [a, b]) thread.freeze();
  app.killHub();
  app.context().connect();
  await app.recover();
  return { app, a, b };
}

test.each([
  ['first', 0],
  ['second', 1],
])(
  'of two late contexts, the one that saw a write of the other comes %s, and that is not made twice',
  async (_, index) => {
    const { app, a, b } = await twoLateContexts();

    // The author has its snapshot, if it is ahead, but what it sends again is slow to arrive.
    if (index) {
      a.paused = true;
      a.thread.thaw();
      await app.pass(100);
      await send(a);
      a.receive();
    }
    b.thread.thaw();
    app.clock.advance(50);
    for (let round = 0; round < 4; round++) {
      await send(b);
      while (b.receive());
    }
    a.paused = false;
    a.thread.thaw();
    await app.recover();
    expect([a.run(get('list')), b.run(get('list'))]).toEqual([['x'], ['x']]);
  },
);

test.each([1, 2])(
  'nor is it when %i more hubs die before the two have had their resubmissions confirmed',
  async (deaths) => {
    const { app, a, b } = await twoLateContexts();

    for (const context of [a, b]) {
      context.paused = true;
      context.thread.thaw();
    }
    // Each gets a snapshot, and what it sends in return stays on its way.
    for (let hub = 0; hub <= deaths; hub++) {
      if (hub) app.killHub();
      await app.pass(200);
      for (const context of [a, b]) await send(context);
      await app.pass(600);
      for (const context of [a, b]) while (context.receive()) await endOfTask();
    }
    expect([a, b].map((context) => context.batches().length)).toEqual([1, 1]);
    await send(b);
    a.paused = b.paused = false;
    await app.recover();
    expect([a.run(get('list')), b.run(get('list'))]).toEqual([['x'], ['x']]);
  },
);

test('while no hub can be started calls reject after 30 s, and the writes are kept for when one can', async () => {
  const { app, a, b } = await running();
  app.workerError = new Error('The script is gone.');
  app.killHub();
  const calls = a.run(() => Promise.allSettled([synced(), saved(), count()]));
  await app.pass(32_000, 1000);
  const failure = { code: 9900004, message: expect.stringContaining('The script is gone.') };
  expect(await calls).toMatchObject(Array(3).fill({ reason: failure }));
  expect([a.status.state, a.errors]).toMatchObject(['disconnected', [failure]]);
  await expect(a.complete(count)).rejects.toMatchObject(failure);

  a.run(() => [push('meanwhile')(), PersistenceV2.connect(Object, 'doc', () => ({ n: 1 }))]);
  app.workerError = undefined;
  await app.recover();
  await a.complete(saved);
  expect([a.status.state, b.run(get('list')), app.disk.keys()]).toEqual([
    'connected',
    ['meanwhile'],
    ['v2:module:doc'],
  ]);
});
