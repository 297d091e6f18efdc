import { AppStorage, onError, PersistenceV2, PersistentStorage, transaction, watch } from 'arkstage';
import { explore } from 'arkstage/testing';
import { beforeEach, expect, test } from 'vitest';
import { SimulatedContext } from '../../src/testing/browser/context.ts';
import { dump, dumpKeys, dumpStores } from '../support/dump.ts';
import { connectedValues, RandomWriter } from '../support/random-writes.ts';
import { browser, contextsOf, perform, runs, saveAll, sleep, someSteps, WITH_OUTAGES } from '../support/schedules.ts';
import { forceCompaction } from '../support/steered-app.ts';
import { catchWarnings } from '../support/warnings.ts';

beforeEach(() => void catchWarnings());

/** A few writes in a transaction, which now and then throws after making them. */
function transact(writer: RandomWriter, numbers: number[], finish = () => {}) {
  return transaction(() => {
    for (let n = numbers[0] % 4; n >= 0; n--) writer.act([...numbers.slice(n), ...numbers.slice(0, n)]);
    finish();
    if (numbers[1] % 4 === 0) throw new Error('refused');
  });
}

/** Reading an object whose connect was rolled back connects it again, which one dump would show only in part. */
function settledDump() {
  dumpStores();
  return dumpStores();
}

const expectRefusal = ({ message }) =>
  void expect(message).toMatch(/^refused$|has been stopped|only some of its writes|has not answered/);

/** A page that writes before it starts the app, and may stop that and start it again. */
function comingAndGoing() {
  const page = new SimulatedContext(browser(), 'the late page');
  const run = (work) => new Promise((resolve) => page.thread.run(() => resolve(work())));
  const errors = [];
  let switching: Promise<unknown> = run(() => onError((error) => errors.push(error)));
  const inTurn = (work) => (switching = switching.then(() => run(work)));
  return {
    errors,
    run,
    toggle: () => inTurn(() => (page.context.connection ? page.leave() : page.connect())),
    start: () => inTurn(() => page.context.connection ?? page.connect()),
    compact: () => run(() => page.context.connection ?? void forceCompaction()),
  };
}

/** Plays the steps in three contexts, and checks where they end up, and what the next run finds. */
async function expectConvergence(sim, steps, allowed: number[], isLarge: boolean) {
  const late = comingAndGoing();
  const contexts = [...(await contextsOf(sim, 2)), late];
  const writers = contexts.map(() => new RandomWriter(isLarge));
  let watched: string;
  await contexts[1].run(() => {
    watched = dumpStores();
    watch(dumpStores, (now) => (watched = now));
  });

  await perform(steps, ({ who, action, numbers }) => {
    if (action === 'write') return contexts[who].run(() => writers[who].act(numbers));
    if (action === 'transact') return contexts[who].run(() => transact(writers[who], numbers).catch(expectRefusal));
    return numbers[0] % 4 ? late.compact() : late.toggle();
  });
  await late.start();
  await sleep(5000);

  const [newcomer] = await contextsOf(sim, 1);
  await newcomer.run(saveAll);
  await sim.settle();
  const expected = await newcomer.run(dumpStores);
  for (const context of contexts) expect(await context.run(dumpStores)).toBe(expected);
  expect(watched).toBe(expected);
  expect(contexts.flatMap(({ errors }) => errors).filter(({ code }) => !allowed.includes(code))).toEqual([]);

  const dumpRecords = () => dump(connectedValues(PersistenceV2, PersistenceV2.keys().sort(), () => ({})));
  const [records, persisted, props] = await newcomer.run(async () => {
    const found = [dumpRecords(), PersistentStorage.keys(), dumpKeys(PersistentStorage.keys())];
    for (const key of PersistenceV2.keys()) PersistenceV2.save(key);
    await saveAll();
    return found;
  });
  await sim.restart();
  const [later] = await contextsOf(sim, 1);
  await later.run(async () => {
    await saveAll();
    PersistentStorage.persistProps(persisted.map((key) => ({ key, defaultValue: 'not saved' })));
    expect([dumpKeys(persisted), dumpRecords()]).toEqual([props, records]);
  });
  await sim.restart();
}

const RETYPED = 9900023;
const [WRITE_DROPPED, TYPE_MISMATCH, HUB_UNAVAILABLE, STORAGE_FAILED, WRITES_LOST] = [
  9900008, 140107, 9900004, 9900005, 9900015,
];

test.each([
  ['any order of delivery', false, [], false],
  ['faults and outages', WITH_OUTAGES, [HUB_UNAVAILABLE, STORAGE_FAILED, WRITES_LOST], false],
  ['faults and outages with large values', WITH_OUTAGES, [HUB_UNAVAILABLE, STORAGE_FAILED, WRITES_LOST], true],
])('under %s, replicas, their watchers and the disk converge', (_, faults, allowed, isLarge) =>
  explore({ ...runs(40), faults }, async (sim) => {
    const actions = [...Array(8).fill('write'), 'transact', 'transact', 'startOrStop'];
    for (const steps of [someSteps(actions, 75), someSteps(actions, 75)]) {
      await expectConvergence(sim, steps, [WRITE_DROPPED, TYPE_MISMATCH, RETYPED, ...allowed], isLarge);
    }
  }),
);

test.each(['with an app', 'alone'])(
  '%s, a transaction leaves exactly what it made, or if it throws what it found',
  (mode) =>
    explore(runs(40), async (sim) => {
      const steps = someSteps(['write first', 'transact only'], 40);
      const context = mode === 'alone' ? comingAndGoing() : (await contextsOf(sim, 1))[0];
      const writer = new RandomWriter();
      let calls = 0;
      let watched = await context.run(dumpStores);
      await context.run(() =>
        watch(
          () => [dumpStores()],
          ([now]) => ([watched, calls] = [now, calls + 1]),
        ),
      );

      for (const { action, numbers } of steps) {
        if (action === 'write first') await context.run(() => writer.act(numbers));
        await sim.settle();
        const [found, callsBefore] = [await context.run(dumpStores), calls];
        let made: string;
        const isCommitted = await context
          .run(() => transact(writer, numbers, () => (made = settledDump())))
          .then(() => true, expectRefusal);
        await sim.settle();
        expect(await context.run(dumpStores)).toBe(isCommitted ? made : found);
        expect(watched).toBe(isCommitted ? made : found);
        if (!isCommitted) expect(calls).toBe(callsBefore);
      }
    }),
);

test('under faults, concurrent changes to one array never lose or double an item', () =>
  explore({ ...runs(150), faults: true }, async (sim) => {
    const steps = someSteps(['write'], 60);
    const useObjects = Math.random() < 0.5;
    const contexts = await contextsOf(sim, 3);
    const expected = new Set<number>();
    const numberOf = (item) => (useObjects ? item.n : item);
    let made = 0;
    const newItem = () => {
      expected.add(++made);
      return useObjects ? { n: made } : made;
    };
    await contexts[0].run(() => AppStorage.setOrCreate('list', Array.from({ length: 24 }, newItem)));
    await sim.settle();

    function change([choice, first, second]) {
      const list = AppStorage.get<unknown[]>('list');
      const [i, j] = [first, second].map((n) => n % (list.length || 1));
      const forget = (items) => items.map((item) => expected.delete(numberOf(item)));
      const changes = [
        () => list.push(newItem()),
        () => list.splice(i, 0, newItem(), newItem()),
        () => forget(list.splice(i, 1)),
        () => forget(list.splice(i, j, newItem())),
        () => list.splice(j, 0, ...list.splice(i, 1)),
        () => list.length && Object.assign(list, { [i]: list[j], [j]: list[i] }),
        () => list.sort((a, b) => numberOf(a) - numberOf(b)),
        () => list.reverse(),
      ];
      changes[choice % changes.length]();
    }

    await perform(steps, ({ who, numbers }) => contexts[who].run(() => change(numbers)));
    await sim.settle();

    const lists = await Promise.all(
      contexts.map(({ run }) => run(() => AppStorage.get<unknown[]>('list').map(numberOf))),
    );
    expect(lists[0].toSorted((a, b) => a - b)).toEqual([...expected]);
    expect(lists).toEqual([lists[0], lists[0], lists[0]]);
  }));

test('under faults, a context never sees its own write replaced by an older one, nor half of a run', () =>
  explore({ ...runs(150), faults: true }, async (sim) => {
    const steps = someSteps(['write'], 40);
    const contexts = await contextsOf(sim, 3);
    const seen = contexts.map(() => []);
    const read = () => [AppStorage.get('stamp'), AppStorage.get('mirror')?.stamp];
    for (const [who, { run }] of contexts.entries()) {
      await run(() =>
        watch(read, ([stamp, mirror]) => seen[who].at(-1)?.[0] === stamp || seen[who].push([stamp, mirror])),
      );
    }
    await perform(steps, ({ index, who }) =>
      contexts[who].run(() => {
        AppStorage.setOrCreate('stamp', index);
        AppStorage.setOrCreate('mirror', { stamp: index });
      }),
    );
    await sim.settle();

    const last = await (await sim.context()).run(read);
    for (const pairs of seen) {
      expect(pairs.filter(([stamp, mirror]) => stamp !== mirror)).toEqual([]);
      expect(new Set(pairs.map(([stamp]) => stamp)).size).toBe(pairs.length);
      expect(pairs.at(-1)).toEqual(last);
    }
  }));

test('under faults, no default replaces a value that is saved or shared, and every write to one counts', () =>
  explore({ ...runs(150), faults: true }, async (sim) => {
    const names = [];
    for (const visit of [1, 2]) {
      const sign = (name) => {
        PersistentStorage.persistProp('book', { names: [] });
        AppStorage.get('book').names.push(name);
        AppStorage.setAndRef('present', new Set()).get().add(name);
        return saveAll();
      };
      const contexts = await Promise.all(['a', 'b', 'c'].map((letter) => sim.context(letter + visit)));
      const present = contexts.map(({ name }) => name);
      await Promise.all(contexts.map(({ name, run }) => run(() => sign(name))));
      await sim.settle();
      names.push(...present);
      const found = await contexts[0].run(() => [
        AppStorage.get('book').names.toSorted(),
        [...AppStorage.get('present')].sort(),
      ]);
      expect(found).toEqual([names.toSorted(), present]);
      await sim.restart();
    }
  }));
