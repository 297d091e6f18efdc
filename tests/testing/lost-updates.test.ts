import {
  AppStorage,
  AppStorageV2,
  ObservedV2,
  onError,
  PersistenceV2,
  synced,
  Trace,
  transaction,
  watch,
} from 'arkstage';
import { expect, test } from 'vitest';
import { addOne, count, failureOf, timelineOf, twice } from '../support/scenarios.ts';
import { sleep } from '../support/schedules.ts';
import { version } from '../support/v2-stores.ts';

@ObservedV2
class Tally {
  @Trace n = 0;
}

const doc = () => AppStorage.get('doc');
const withoutSources = (failure) => timelineOf(failure).map((line) => line.replace(/ +\S+\.ts:\d+$/, ''));

/** A goes first and B second, neither having heard of the other. Gives the lost updates of that. */
async function lostUpdates(inA, inB = inA) {
  const failure = await failureOf({ runs: 1 }, async (sim) => {
    const [a, b] = [await sim.context(), await sim.context()];
    await a.run(() =>
      AppStorage.setOrCreate('doc', { n: 0, other: 0, date: new Date(0), list: [0], map: new Map([['k', 0]]) }),
    );
    await sim.settle();
    await Promise.all([a.run(inA), b.run(inB)]);
    await sim.settle();
    throw new Error('Show the timeline.');
  });
  expect(failure.message).toContain('with 0 reorderings');
  return timelineOf(failure).flatMap((line) => line.match(/(?<=^!: lost update: ).*/) ?? []);
}

test('the timeline says who read and wrote what', async () => {
  expect(withoutSources(await failureOf({}, twice(addOne)))).toEqual([
    'A: reads AppStorage["n"]: nothing',
    'A: writes AppStorage["n"] = 1',
    'B: reads AppStorage["n"]: nothing',
    'B: writes AppStorage["n"] = 1',
    `the hub: takes A's change: AppStorage["n"] = 1`,
    `the hub: takes B's change: AppStorage["n"] = 1`,
    '!: lost update: B had read AppStorage["n"] as nothing, but A had made it 1',
    'A: reads AppStorage["n"]: 1',
  ]);
});

test.each([
  ['a field', () => doc().n++, 'AppStorage["doc"].n as 0, but A had made it 1'],
  ['a field, twice in one run', () => [doc().n++, doc().n++], 'AppStorage["doc"].n as 0, but A had made it 2'],
  [
    'a value that was read before a transaction',
    (n = doc().n) => transaction(() => (doc().n = n + 1)),
    'AppStorage["doc"].n as 0, but A had made it 1',
  ],
  [
    'a prop',
    () => AppStorage.setOrCreate('n', AppStorage.setAndProp('n', 0).get() + 1),
    'AppStorage["n"] as 0, but A had made it 1',
  ],
  [
    'a date',
    () => doc().date.setTime(doc().date.getTime() + 1),
    'AppStorage["doc"].date.time as 0, but A had made it 1',
  ],
  ['an item', () => doc().list[0]++, 'AppStorage["doc"].list[0] as 0, but A had made it 1'],
  [
    'a Map entry',
    () => doc().map.set('k', doc().map.get('k') + 1),
    'AppStorage["doc"].map.get("k") as 0, but A had made it 1',
  ],
  [
    'a link',
    () => ((link) => link.set(link.get() + 1))(AppStorage.setAndLink('n', 0)),
    'AppStorage["n"] as 0, but A had made it 1',
  ],
  [
    'a key that was checked for',
    () => AppStorage.has('n') || AppStorage.setOrCreate('n', 1),
    'AppStorage["n"] as nothing, but A had made it 1',
  ],
  [
    'a copied array',
    () => (doc().list = [...doc().list, 1]),
    'AppStorage["doc"].list as [0], but A had made it [0, 1]',
  ],
  [
    'a V2 default that loses',
    () => AppStorageV2.connect(Tally, () => new Tally()).n++,
    'AppStorageV2["Tally"].n as 0, but A had made it 1',
  ],
  [
    'a persisted V2 field',
    () => PersistenceV2.connect(Tally, () => new Tally()).n++,
    'PersistenceV2["Tally"].n as 0, but A had made it 1',
  ],
])('a lost update of %s is named', async (_, work, words) => {
  expect(await lostUpdates(work)).toEqual([`B had read ${words}`]);
});

test('so is one whose write changes nothing, since the other has arrived during an await', async () => {
  const slowly = async () => {
    const n = count() ?? 0;
    await sleep(100);
    AppStorage.setOrCreate('n', n + 1);
  };
  const watchedAndSlowly = () => watch(count, () => {}) && slowly();
  expect(await lostUpdates(addOne, watchedAndSlowly)).toEqual([
    'B had read AppStorage["n"] as nothing, but A had made it 1',
  ]);
});

test.each([
  [
    'set of fields',
    () => (doc().added = 1),
    () => AppStorage.set('doc', { ...doc() }),
    "'s number of fields as 5, but A had made it 6",
  ],
  [
    'entry',
    () => doc().map.set('k', 2),
    () => (doc().map = new Map(doc().map)),
    '.map.get("k") as 0, but A had made it 2',
  ],
  ['field', () => doc().other++, () => AppStorage.set('doc', { ...doc(), n: 1 }), '.other as 0, but A had made it 1'],
  [
    'length',
    () => doc().list.push(1),
    () => (doc().list = [...doc().list, 2]),
    '.list.length as 1, but A had made it 2',
  ],
])('so is a copy that replaces an object whose %s has changed', async (_, inA, inB, words) => {
  expect(await lostUpdates(inA, inB)).toEqual([`B had read AppStorage["doc"]${words}`]);
});

test('so is a plain write over a transaction', async () => {
  const afterSync = (work) => async () => {
    const n = doc().n;
    await sleep(50);
    await synced();
    work(n);
  };
  const lost = await lostUpdates(
    () => transaction(() => (doc().n += 5)),
    afterSync((n) => (doc().n = n + 1)),
  );
  expect(lost).toEqual(['B had read AppStorage["doc"].n as 0, but A had made it 5']);
});

test.each([
  ['writes that did not look', () => (doc().n = 1), () => (doc().n = 2)],
  [
    'a key and the one who has waited for it',
    addOne,
    async () => {
      while (!AppStorage.has('n')) await sleep(10);
      AppStorage.delete('n');
    },
  ],
  ['different fields', () => doc().n++, () => doc().other++],
  ['pushes', () => doc().list.push(doc().list.length), undefined],
  ['transactions', () => transaction(() => doc().n++), undefined],
  ['a read that is up to date', () => doc().n++, () => sleep(50).then(() => doc().n++)],
  [
    'a write after a watcher has read',
    () => (doc().n = 1),
    () =>
      watch(
        () => doc().n,
        () => {},
      ) && Object.assign(doc(), { n: 2 }),
  ],
  [
    "a context's own earlier writes",
    () => {},
    async () => [doc().n, await transaction(() => doc().n++), Object.assign(doc(), { n: 7 })],
  ],
])('there is none between %s', async (_, inA, inB) => {
  expect(await lostUpdates(inA, inB)).toEqual([]);
});

test('one is named even if the scenario fails before the hub has the writes', async () => {
  const failure = await failureOf({}, async (sim) => {
    const contexts = [await sim.context(), await sim.context()];
    expect((await Promise.all(contexts.map(({ run }) => run(() => addOne() ?? count())))).sort()).toEqual([1, 2]);
  });
  expect(timelineOf(failure).at(-1)).toContain('lost update');
});

test('scans of a list do not crowd its writes out of the timeline', async () => {
  const failure = await failureOf({}, async (sim) => {
    const contexts = [await sim.context(), await sim.context()];
    const ids = () => AppStorage.get('list').map(({ id }) => id);
    await contexts[0].run(() =>
      AppStorage.setOrCreate(
        'list',
        Array.from({ length: 20 }, (_, id) => ({ id })),
      ),
    );
    await sim.settle();
    await Promise.all(
      contexts.map(({ run }) => run(() => ids().includes(99) || AppStorage.get('list').push({ id: 99 }))),
    );
    await sim.settle();
    expect(await contexts[0].run(ids)).toHaveLength(21);
  });
  const insertion = 'inserts {id: 99} at AppStorage["list"][20]';
  expect(withoutSources(failure)).toEqual(
    expect.arrayContaining([`A: ${insertion}`, `B: ${insertion}`, expect.stringMatching(/^…: \d+ more reads$/)]),
  );
});

test("what PersistenceV2 notes about a changed class is not shown as the app's writes", async () => {
  const open = (defaults) => {
    const Cup = version('Cup', defaults);
    return PersistenceV2.connect(Cup, () => new Cup());
  };
  const failure = await failureOf({ runs: 1 }, async (sim) => {
    const [a, b] = [await sim.context(), await sim.context()];
    await a.run(() => onError(() => {}) && void open({ size: 1, 'shape of rim': 'round' }));
    await sim.settle();
    await b.run(() => {
      PersistenceV2.notifyOnError(() => {});
      open({ size: 'large', 'shape of rim': 'round' })['shape of rim'] = 'square';
    });
    await sim.settle();
    throw new Error('Show the timeline.');
  });
  expect(timelineOf(failure).at(-1)).toBe(
    `the hub: takes B's change: PersistenceV2["Cup"].size starts as "large"; ` +
      'PersistenceV2["Cup"]["shape of rim"] = "square"',
  );
});
