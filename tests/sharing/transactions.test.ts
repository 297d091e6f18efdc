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
import { Message } from '../../src/core/protocol/messages.ts';
import { endOfTask } from '../support/contexts.ts';
import { appWith, forceCompaction } from '../support/steered-app.ts';

const get = (key = 'n') => AppStorage.get<number>(key);
const add = (key = 'n') => AppStorage.set(key, get(key) + 1) && get(key);
const attemptsOf = (context) => context.toHub.log.filter((message) => message[0] === Message.Transaction).length;

async function appWithValues(count: number, values: object = { n: 0 }) {
  const [app, ...contexts] = await appWith(count);
  contexts[0].run(() => Object.entries(values).map(([key, value]) => AppStorage.setOrCreate(key, value)));
  await app.settle();
  return [app, ...contexts] as const;
}

async function send(context) {
  await endOfTask();
  while (context.toHub.deliver()) await endOfTask();
}

async function receive(context) {
  while (context.receive()) await endOfTask();
}

describe('contending transactions', () => {
  test('lose no update, and take turns', async () => {
    const [app, ...contexts] = await appWithValues(4);
    const count = async () => {
      const tickets = [];
      while (tickets.length < 25) tickets.push(await transaction(add));
      return tickets;
    };
    const counting = Promise.all(contexts.map((context) => context.run(count)));
    await app.settle();
    const tickets = await counting;
    expect(tickets.flat().toSorted((a, b) => a - b)).toEqual(Array.from({ length: 100 }, (_, index) => index + 1));
    const longestWait = Math.max(...tickets.flatMap((own) => own.map((ticket, n) => ticket - (own[n - 1] ?? 0))));
    expect(longestWait).toBeLessThanOrEqual(2 * contexts.length);
  });

  test('that are queued together share a round trip', async () => {
    const [app, a, b] = await appWithValues(2);
    const all = [a, b].flatMap((context) => context.run(() => Array.from({ length: 500 }, () => transaction(add))));
    await app.settle();
    expect(new Set(await Promise.all(all)).size).toBe(1000);
    expect([attemptsOf(a), attemptsOf(b), b.run(get)]).toEqual([1, 2, 1000]);
    expect(JSON.stringify(b.toHub.log.at(-1)).length).toBeLessThan(100);
  });

  test('that are queued together have the effect of one after the other', async () => {
    const [app, a, b] = await appWithValues(2, { doc: { x: 0, y: 0 } });
    const changes = [
      () => Object.assign(get('doc'), { x: 1, z: 1 }) && AppStorage.setOrCreate('key', 1),
      () => delete get('doc').x && AppStorage.delete('key'),
      () => Object.assign(get('doc'), { x: 2, z: 2 }) && AppStorage.setOrCreate('key', 2),
      () => Object.assign(get('doc'), { x: 3 }),
    ];
    a.run(() => changes.map((change) => transaction(change)));
    await app.settle();
    const shown = () => JSON.stringify([get('doc'), get('key')]);
    expect([a.run(shown), b.run(shown)]).toEqual(Array(2).fill('[{"y":0,"z":2,"x":3},2]'));
  });

  test('cannot both leave when each checks that the other stays', async () => {
    const [app, a, b] = await appWithValues(2, { onCall: { a: true, b: true } });
    const leave = (me, other) => transaction(() => get('onCall')[other] && Reflect.set(get('onCall'), me, false));
    const left = Promise.all([a.run(() => leave('a', 'b')), b.run(() => leave('b', 'a'))]);
    await app.settle();
    expect(await left).toEqual([true, false]);
  });

  test('share a new object as it was, however often they run', async () => {
    const [app, a, b] = await appWithValues(2, { n: 0, list: [] });
    const item = { uses: 0 };
    a.run(add);
    b.run(() => [transaction(() => add() && get('list').push(item)), transaction(() => get('list')[0].uses++)]);
    await app.settle();
    expect([attemptsOf(b), a.run(() => get('list')[0].uses), item.uses]).toEqual([2, 1, 1]);
  });
});

describe('a transaction runs again after a concurrent change to', () => {
  const doc = () => AppStorage.get('doc');
  const create = () => AppStorage.setOrCreate('new', 1);
  test.each([
    ['a key that was absent', () => AppStorage.has('new'), create],
    ['the keys', () => [...AppStorage.keys()].join(), create],
    ['the size', () => AppStorage.size(), create],
    ['what a prop copies', () => AppStorage.prop('doc').get().list[0], () => doc().list.fill(7)],
    ['whether a key is held', () => AppStorage.delete('n'), () => AppStorage.link('n')],
    ['the persisted keys', () => PersistentStorage.keys().join(), () => PersistentStorage.persistProp('n', 0)],
    ['the keys of AppStorageV2', () => AppStorageV2.keys().join(), () => AppStorageV2.connect(Map, () => new Map())],
    ['the keys of PersistenceV2', () => PersistenceV2.keys().join(), () => PersistenceV2.connect(Map, () => new Map())],
    ['a field that was absent', () => 'extra' in doc(), () => (doc().extra = 1)],
    ['an array that was empty', () => doc().empty.pop(), () => doc().empty.push(1)],
    ['the place past the end of an array', () => doc().empty[0], () => doc().empty.push(1)],
    ['a Set of objects', () => doc().set.has(doc().list), () => doc().set.add(doc().list)],
    ['binary data', () => doc().bytes[0], () => AppStorage.set('doc', doc().bytes.fill(9) && doc())],
  ])('%s', async (_, read, change) => {
    const values = { n: 0, doc: { list: [1], empty: [], set: new Set(), bytes: new Uint8Array(1) } };
    const [app, a, b] = await appWithValues(2, values);
    const seen = [];
    a.run(change);
    const result = b.run(() => transaction(() => seen[seen.push(read()) - 1]));
    await app.settle();
    expect(seen).toHaveLength(2);
    expect(await result).toBe(seen[1]);
    expect(seen[1]).not.toBe(seen[0]);
  });

  test.each(['ref', 'link'])('a key that it read through an older %s', async (handle) => {
    const [app, a, b] = await appWithValues(2);
    const older = b.run(() => AppStorage[handle]('n'));
    await app.settle();
    a.run(add);
    const result = b.run(() => transaction(() => older.get()));
    await app.settle();
    expect(await result).toBe(1);
  });

  test.each([
    ['an item that an equal one has replaced', ['pop', 'push'], (list) => list.fill('x', 2), [1, 2, 'x']],
    ['the items next to where it inserts', ['reverse'], (list) => list.splice(2, 0, 'x'), [3, 2, 'x', 1]],
  ])('%s', async (_, methods, edit, expected) => {
    const [app, a, b] = await appWithValues(2, { list: [1, 2, 3] });
    b.run(() => transaction(() => void edit(get('list'))));
    for (const method of methods) await a.run(() => get('list')[method](3) && endOfTask());
    await app.settle();
    expect(a.run(() => get('list'))).toEqual(expected);
  });

  test('the items that it copied', async () => {
    const [app, a, b] = await appWithValues(2, { list: [1, 2, 3, 4, 5] });
    a.run(() => get('list').fill(9, 4));
    b.run(() => transaction(() => void get('list').copyWithin(0, 4)));
    await app.settle();
    expect(a.run(() => get('list')[0])).toBe(9);
  });

  test('what made it throw', async () => {
    const [app, a, b] = await appWithValues(2);
    a.run(add);
    const result = b.run(() => transaction(() => get() || expect.unreachable('still zero')));
    await app.settle();
    expect(await result).toBe(1);
  });

  test('a value that it wrote without changing', async () => {
    const [app, a, b] = await appWithValues(2);
    a.run(add);
    b.run(() => transaction(() => AppStorage.set('n', 0)));
    await app.settle();
    expect(a.run(get)).toBe(0);
  });
});

test('a transaction runs once, and sends little, if only other things change', async () => {
  const list = Array.from({ length: 5000 }, (_, n) => ({ n }));
  const [app, a, b] = await appWithValues(2, { n: 0, list, log: [...list.keys()] });
  a.run(() => [add(), get('list')[8].n++, get('list').push({}), get('log').fill(0, 0, 10)]);
  b.run(() => transaction(() => get('log').push(++get('list')[7].n)));
  await app.settle();
  expect([attemptsOf(b), a.run(() => get('log').at(-1))]).toEqual([1, 8]);
  expect(JSON.stringify(b.toHub.log.at(-1)).length).toBeLessThan(600);
});

describe('until the hub has answered', () => {
  test("a transaction's writes do not show, even in its own context", async () => {
    const [app, a] = await appWithValues(1);
    const onChange = vi.fn();
    a.run(() => [watch(get, onChange), transaction(add)]);
    await send(a);
    expect([a.run(get), onChange.mock.calls]).toEqual([0, []]);
    await app.settle();
    expect([a.run(get), onChange.mock.calls]).toEqual([1, [[1, 0]]]);
  });

  test('a write to an object that it is adding is kept', async () => {
    const [app, a, b] = await appWithValues(2, { list: [] });
    let item: { text: string };
    a.run(() => transaction(() => (item = get('list')[get('list').push({ text: '' }) - 1])));
    await endOfTask();
    a.run(() => (item.text = 'typed meanwhile'));
    await app.settle();
    expect(b.run(() => get('list')[0].text)).toBe('typed meanwhile');
  });

  test('synced, saved and stopping wait for it', async () => {
    const [app, a, b] = await appWithValues(2);
    a.run(() => PersistentStorage.persistProp('n', 0));
    const contested = (finish) => {
      a.run(add);
      b.run(() => transaction(add));
      return finish();
    };
    expect(await contested(() => b.complete(() => synced().then(() => get())))).toBe(2);
    expect(await contested(() => b.complete(() => saved().then(() => app.disk.records.get('prop:n')[0])))).toBe(4);
    await contested(() => b.leave());
    expect(a.run(get)).toBe(6);
  });
});

describe('during its lease', () => {
  /** `slow` has failed once, and has yet to hear that it may try again. */
  async function withLease(change = add) {
    const [app, slow, busy, other] = await appWithValues(3, { n: 0, m: 0, k: 0 });
    busy.run(add);
    const result = slow.run(() => transaction(() => change()));
    await send(busy);
    await send(slow);
    slow.paused = true;
    return { app, slow, busy, other, result };
  }

  test('a transaction holds back the writes to what it read, and only those', async () => {
    const { app, slow, busy, other, result } = await withLease();
    const isSynced = vi.fn();
    busy.run(() => AppStorage.set('n', 100) && synced().then(isSynced));
    other.run(() => [add('m'), transaction(() => add('k'))]);
    await app.settle();
    expect([other.run(get), busy.run(() => [get('m'), get('k')]), isSynced.mock.calls]).toEqual([1, [1, 1], []]);
    slow.paused = false;
    await app.settle();
    expect([await result, other.run(get), isSynced.mock.calls.length]).toEqual([2, 100, 1]);
  });

  test('a context that is frozen holds nobody up for long, and commits when it wakes', async () => {
    const { app, slow, busy, other, result } = await withLease();
    busy.run(() => transaction(add));
    await app.settle();
    app.clock.advance(50);
    await app.settle();
    expect(other.run(get)).toBe(2);
    slow.paused = false;
    await app.settle();
    expect(await result).toBe(3);
  });

  test('a context that dies releases what it held back', async () => {
    const { app, slow, busy, other } = await withLease();
    busy.run(add);
    await app.settle();
    slow.kill();
    await app.wait();
    expect(other.run(get)).toBe(2);
  });

  test('a context that leaves while it is held back loses nothing', async () => {
    const { app, busy, other } = await withLease();
    busy.run(add);
    await Promise.all([busy.leave(), app.pass(100)]);
    expect(other.run(get)).toBe(2);
  });

  test('a transaction that takes two seconds gets through a stream of writes', async () => {
    const { app, slow, busy, result } = await withLease();
    const isDone = vi.fn();
    result.then(isDone);
    for (let round = 0; round < 5; round++) {
      await receive(slow);
      app.clock.advance(2000);
      busy.run(() => AppStorage.set('n', 100 + round));
      await send(busy);
      await send(slow);
    }
    expect(isDone.mock.calls).toEqual([[103]]);
  });

  test('so does one that reads something new each time', async () => {
    let runs = 0;
    const { slow, busy, other, result } = await withLease(() => [get(), AppStorage.has(`key${runs++}`)][0]);
    const isDone = vi.fn();
    result.then(isDone);
    for (let round = 1; round < 5; round++) {
      await receive(slow);
      for (const writer of [busy, other]) writer.run(() => AppStorage.setOrCreate(`key${round}`, round));
      for (const context of [busy, other, slow]) await send(context);
    }
    expect([runs, isDone.mock.calls.length]).toEqual([4, 1]);
  });
});

describe('around the life of the app', () => {
  test('a transaction that is made while the app is starting waits for its data', async () => {
    const [app] = await appWithValues(1, { n: 5 });
    const late = app.context();
    const [, result] = await Promise.all([late.join(), late.run(() => transaction(add))]);
    expect(result).toBe(6);
  });

  test.each([false, true])('one made before joins it, or if it threw does not (compacted: %s)', async (compacts) => {
    const [app, a] = await appWithValues(1, { n: 5 });
    const late = app.context();
    late.run(() => [AppStorage.setAndRef('n', 0), AppStorage.setOrCreate('m', 0)]);
    await late.run(() => transaction(() => add('m')));
    await late.run(() => transaction(() => add() && expect.unreachable()).catch(() => {}));
    late.run(() => add('m'));
    if (compacts) await late.run(forceCompaction);
    await late.join();
    expect(a.run(() => [get(), get('m')])).toEqual([5, 2]);
  });

  test('one rejects if the hub is lost', async () => {
    const [, a] = await appWithValues(1);
    const [lost, underWay] = [new Error('lost'), a.run(() => transaction(add))];
    await endOfTask();
    a.run(() => a.context.connection.close(lost));
    await expect(underWay).rejects.toBe(lost);
    await expect(a.run(() => transaction(add))).rejects.toBe(lost);
    expect(a.run(get)).toBe(0);
  });
});
