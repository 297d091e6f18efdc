import { AppStorage, PersistenceV2, PersistentStorage, transaction, watch } from 'arkstage';
import fc from 'fast-check';
import { beforeEach, expect, test } from 'vitest';
import { dump, dumpKeys, dumpStores } from '../support/dump.ts';
import { connectedValues, RandomWriter } from '../support/random-writes.ts';
import { moveTraffic, numbers, runs, schedule, TRAFFIC } from '../support/schedules.ts';
import { appWith, forceCompaction, SteeredApp } from '../support/steered-app.ts';
import { catchWarnings } from '../support/warnings.ts';

const options = runs(300);

beforeEach(() => void catchWarnings());

/** A few writes in a transaction, which now and then throws after making them. */
function transact(writer: RandomWriter, numbers: number[], finish = () => {}) {
  return transaction(() => {
    for (let n = numbers[0] % 4; n >= 0; n--) writer.act([...numbers.slice(n), ...numbers.slice(0, n)]);
    finish();
    if (numbers[1] % 4 === 0) throw new Error('refused');
  });
}

/** Reading an object whose connect was taken back connects it again, which one dump would show only in part. */
function settledDump() {
  dumpStores();
  return dumpStores();
}

const expectRefusal = ({ message }) =>
  void expect(message).toMatch(/^refused$|has been stopped|only some of its writes/);

/** The hub dies, or so much time passes that it stops waiting for those who have not answered. */
async function fail(app: SteeredApp, [choice]) {
  if (choice % 3) app.killHub();
  else app.clock.advance(3500);
  if (choice % 5 === 0) await app.recover();
}

async function startOrStop(app: SteeredApp, context) {
  await app.recover();
  await (context.context.connection ? context.leave() : context.join());
}

/** Plays a schedule in three contexts, of which the last starts the app late, and checks where they end up. */
async function expectConvergence(app: SteeredApp, steps, allowed: number[]) {
  const contexts = [await app.join(), await app.join(), app.context()];
  const writers = contexts.map(() => new RandomWriter());
  let watched = contexts[1].run(dumpStores);
  contexts[1].run(() => watch(dumpStores, (now) => (watched = now)));

  for (const { who, action, numbers } of steps) {
    if (action === 'write') contexts[who].run(() => writers[who].act(numbers));
    else if (action === 'transact') contexts[who].run(() => transact(writers[who], numbers).catch(expectRefusal));
    else if (action === 'fail') await fail(app, numbers);
    else if (action !== 'startOrStop') await moveTraffic(app, contexts[who], action, numbers);
    else if (numbers[0] % 4 === 0) await startOrStop(app, contexts[2]);
    else if (!contexts[2].context.connection) await contexts[2].run(forceCompaction);
  }
  if (!contexts[2].context.connection) await startOrStop(app, contexts[2]);
  await app.recover();
  await app.wait();

  const newcomer = await app.join();
  const expected = newcomer.run(dumpStores);
  for (const context of contexts) expect(context.run(dumpStores)).toBe(expected);
  expect(watched).toBe(expected);
  expect(contexts.flatMap(({ errors }) => errors).filter(({ code }) => !allowed.includes(code))).toEqual([]);

  const dumpRecords = () => dump(connectedValues(PersistenceV2, PersistenceV2.keys().sort(), () => ({})));
  const records = newcomer.run(dumpRecords);
  for (const key of newcomer.run(PersistenceV2.keys)) newcomer.run(() => PersistenceV2.save(key));
  await app.settle();
  const persisted = newcomer.run(() => PersistentStorage.keys());
  const later = await app.restarted().join();
  later.run(() => PersistentStorage.persistProps(persisted.map((key) => ({ key, defaultValue: 'not saved' }))));
  expect(later.run(() => dumpKeys(persisted))).toBe(newcomer.run(() => dumpKeys(persisted)));
  expect(later.run(dumpRecords)).toBe(records);
}

const [WRITE_DROPPED, TYPE_MISMATCH, WRITES_LOST] = [9900008, 140107, 9900015];

test.each([
  ['any writes and any order of delivery', [], [WRITE_DROPPED, TYPE_MISMATCH]],
  ['dying hubs and silent contexts too', ['fail'], [WRITE_DROPPED, TYPE_MISMATCH, WRITES_LOST]],
])('replicas, their watchers and the disk converge under %s', (_, faults, allowed) => {
  const steps = schedule([...Array(8).fill('write'), 'transact', 'transact', ...TRAFFIC, 'startOrStop', ...faults]);
  return fc.assert(
    fc.asyncProperty(steps, steps, async (firstRun, secondRun) => {
      const app = new SteeredApp();
      await expectConvergence(app, firstRun, allowed);
      await expectConvergence(app.restarted(), secondRun, allowed);
    }),
    runs(200),
  );
});

test.each(['with an app', 'alone'])(
  '%s, a transaction leaves exactly what it made, or if it throws what it found',
  (mode) =>
    fc.assert(
      fc.asyncProperty(fc.array(fc.tuple(fc.boolean(), numbers), { maxLength: 40, size: 'max' }), async (steps) => {
        const app = new SteeredApp();
        const context = mode === 'alone' ? app.context() : await app.join();
        const writer = new RandomWriter();
        let calls = 0;
        let watched = context.run(dumpStores);
        context.run(() =>
          watch(
            () => [dumpStores()],
            ([now]) => ([watched, calls] = [now, calls + 1]),
          ),
        );

        for (const [isPlain, numbers] of steps) {
          if (isPlain) context.run(() => writer.act(numbers));
          await app.settle();
          const [found, callsBefore] = [context.run(dumpStores), calls];
          let made: string;
          const isCommitted = await context
            .complete(() => transact(writer, numbers, () => (made = settledDump())))
            .then(() => true, expectRefusal);
          expect(context.run(dumpStores)).toBe(isCommitted ? made : found);
          expect(watched).toBe(isCommitted ? made : found);
          if (!isCommitted) expect(calls).toBe(callsBefore);
        }
      }),
      runs(60),
    ),
);

test('concurrent changes to one array never lose or double an item', () =>
  fc.assert(
    fc.asyncProperty(schedule([...Array(7).fill('write'), ...TRAFFIC]), fc.boolean(), async (steps, useObjects) => {
      const [app, ...contexts] = await appWith(3);
      const expected = new Set<number>();
      const numberOf = (item) => (useObjects ? item.n : item);
      let made = 0;
      const newItem = () => {
        expected.add(++made);
        return useObjects ? { n: made } : made;
      };
      contexts[0].run(() => AppStorage.setOrCreate('list', Array.from({ length: 24 }, newItem)));
      await app.settle();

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

      for (const { who, action, numbers } of steps) {
        if (action === 'write') contexts[who].run(() => change(numbers));
        else await moveTraffic(app, contexts[who], action, numbers);
      }
      await app.settle();

      const lists = contexts.map((context) => context.run(() => AppStorage.get<unknown[]>('list').map(numberOf)));
      expect(lists[0].toSorted((a, b) => a - b)).toEqual([...expected]);
      expect(lists).toEqual([lists[0], lists[0], lists[0]]);
    }),
    options,
  ));

test('a context never sees its own write replaced by an older one, nor half of a run', () =>
  fc.assert(
    fc.asyncProperty(schedule([...Array(5).fill('write'), ...TRAFFIC]), async (steps) => {
      const [app, ...contexts] = await appWith(3);
      const seen = contexts.map(() => []);
      const look = (who) => {
        const [stamp, mirror] = contexts[who].run(() => [AppStorage.get('stamp'), AppStorage.get('mirror')?.stamp]);
        expect(mirror).toBe(stamp);
        if (seen[who].at(-1) !== stamp) seen[who].push(stamp);
      };
      for (const [index, { who, action, numbers }] of steps.entries()) {
        if (action === 'write') {
          contexts[who].run(() => AppStorage.setOrCreate('stamp', index));
          contexts[who].run(() => AppStorage.setOrCreate('mirror', { stamp: index }));
        } else {
          await moveTraffic(app, contexts[who], action, numbers);
        }
        look(who);
      }
      await app.settle();

      const order = (await app.join()).run(() => AppStorage.get('stamp'));
      for (const who of contexts.keys()) {
        look(who);
        expect(new Set(seen[who]).size).toBe(seen[who].length);
        expect(seen[who].at(-1)).toBe(order);
      }
    }),
    options,
  ));
