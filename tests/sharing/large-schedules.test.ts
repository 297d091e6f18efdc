/** Random work on large records, after which the disk has to hold what the app has. */

import { AppStorage, PersistenceV2, PersistentStorage } from 'arkstage';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dump, dumpKeys } from '../support/dump.ts';
import { BALLAST } from '../support/large-data.ts';
import { connectedValues, RandomWriter } from '../support/random-writes.ts';
import { runs } from '../support/schedules.ts';
import { appWith, save } from '../support/steered-app.ts';
import { catchWarnings } from '../support/warnings.ts';

const DAMAGED = 9900006;

const restore = (key, defaultValue?) => PersistentStorage.persistProp(key, defaultValue) ?? AppStorage.get(key);

/** Each step is twelve numbers. A run takes too long to be shrunk. */
function check(count: number, play: (steps: number[][]) => Promise<void>) {
  const step = fc.array(fc.noBias(fc.nat(2 ** 30)), { minLength: 12, maxLength: 12 });
  const steps = fc.array(step, { minLength: 60, maxLength: 120, size: 'max' });
  const { seed, runs: numRuns } = runs(count);
  return fc.assert(fc.asyncProperty(steps, play), { seed, numRuns, endOnFailure: true });
}

test('after any writes, hub deaths and failures, the next run finds what was saved', () => {
  const dumpSaved = (keys) => {
    PersistentStorage.persistProps(keys.map((key) => ({ key, defaultValue: 'not saved' })));
    return [dumpKeys(keys), dump(connectedValues(PersistenceV2, PersistenceV2.keys().sort(), () => ({})))];
  };

  async function play(steps: number[][]) {
    catchWarnings();
    let [app, context] = await appWith(1);
    let writer = new RandomWriter(true);
    const declare = () => {
      for (const key of ['p', 'q']) restore(key, { a: [{}, {}, {}, []], b: new Map(), ballast: BALLAST });
      PersistenceV2.connect(Object, 'r', () => ({ a: [{}, {}, {}], b: new Set(), ballast: BALLAST }));
    };
    context.run(declare);
    for (const step of steps) {
      const event = step[11] % 24;
      app.disk.writeError = event < 3 ? new Error('refused') : undefined;
      await context.complete(async () => writer.act(step));
      if (event === 0 || event === 3) {
        app.killHub();
        await app.recover();
      }
      if (event === 1 || event === 4 || event === 5) await app.pass(400, 100);
      if (event < 18) continue;

      const keys = context.run(PersistentStorage.keys);
      const expected = context.run(() => dumpSaved(keys));
      await save(app, context, () => PersistenceV2.keys().map(PersistenceV2.save));
      const later = app.restarted();
      const reader = await later.join();
      expect([reader.run(() => dumpSaved(keys)), reader.errors.filter(({ code }) => code === DAMAGED)]).toEqual([
        expected,
        [],
      ]);
      if (event < 23) continue;
      [app, context, writer] = [later, reader, new RandomWriter(true)];
      context.run(declare);
    }
  }
  return check(6, play);
});

test('objects that move between large, small and unpersisted keys are saved wherever they end up', () => {
  const PERSISTED = ['first', 'second', 'small'];
  const KEYS = [...PERSISTED, 'unpersisted'];
  const items = (count: number) =>
    Array.from({ length: count }, () => ({ kids: [], set: new Set(), body: ''.padEnd(900) }));
  const declare = () => [
    restore('first', items(90)),
    restore('second', items(90)),
    restore('small', items(2)),
    AppStorage.setAndRef('unpersisted', items(2)),
  ];

  /** `held` are objects that the context has used before, which may have left every key since. */
  function edit(held: object[], numbers: number[]) {
    const below = (limit: number) => (numbers.pop() as number) % limit;
    const pick = () =>
      (below(2) ? held[below(held.length || 1)] : AppStorage.get(KEYS[below(4)])[below(3)]) ?? items(1)[0];
    const [key, item, other] = [KEYS[below(4)], pick(), pick()];
    const list = AppStorage.get(key);
    held.push(list[0]);
    const edits = [
      () => list.push(...items(below(3) ? 3 : 70)),
      () => list.splice(0, below(3) ? 2 : 50),
      () => list.unshift(item),
      () => item.kids.push(other),
      () => item.set.add(other),
      () => Object.assign(item, { body: `${below(999)}`.padEnd(below(2) ? 20_000 : 10) }),
      () => [item.kids.splice(0), item.set.clear()],
      () => AppStorage.set(key, list.toReversed()),
      () => Object.assign(item, { extra: items(1)[0] }),
      () => delete item.extra,
    ];
    edits[below(edits.length)]();
  }

  return check(6, async (steps) => {
    catchWarnings();
    const [app, ...contexts] = await appWith(2);
    const held = contexts.map(() => []);
    for (const context of contexts) context.run(declare);
    for (const [event, ...numbers] of steps.map(([first, ...rest]) => [first % 30, ...rest])) {
      const who = numbers[0] % 2;
      if (event === 0) app.disk.writeError = new Error('refused');
      if (event === 1) app.disk.room = 5000;
      if (event === 2) app.disk.timeOutOnce();
      if (event > 24) Object.assign(app.disk, { writeError: undefined, room: Number.POSITIVE_INFINITY });
      contexts[who].run(() => edit(held[who], numbers));
      if (event === 3 || event === 4) {
        app.killHub();
        await app.recover();
      }
      if (event >= 5 && event < 20) await app.pass(event < 10 ? 600 : 0, 200);
      if (event < 28) continue;

      // The first may be the write that times out.
      await save(app, contexts[0]).catch(() => {});
      for (const context of contexts) await save(app, context);
      const reader = await app.restarted().join();
      const read = (context) => context.run(() => PERSISTED.map((key) => restore(key)) && dumpKeys(PERSISTED));
      expect([reader.errors, read(reader) === read(contexts[0])]).toEqual([[], true]);
    }
  });
});
