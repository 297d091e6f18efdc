import { AppStorage, PersistentStorage, saved, transaction } from 'arkstage';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { endOfTask } from '../support/contexts.ts';
import { dumpKeys } from '../support/dump.ts';
import { moveTraffic, runs, schedule } from '../support/schedules.ts';
import { appWith } from '../support/steered-app.ts';

const WORK = ['push', 'push', 'transact', 'save-now', 'send', 'send', 'send', 'receive', 'receive', 'receive', 'save'];
const LISTS = ['kept', 'passing'];

const namesIn = (key: string) => AppStorage.get(key).map(({ name }) => name);

/** Each write adds one name to a persisted list and to one that is not. A transaction also counts itself. */
async function play(steps, faults) {
  const [app, ...contexts] = await appWith(3);
  contexts[0].run(() => {
    PersistentStorage.persistProps([
      { key: 'kept', defaultValue: [] },
      { key: 'count', defaultValue: 0 },
    ]);
    AppStorage.setOrCreate('passing', []);
  });
  await app.settle();

  const written = contexts.map(() => []);
  const promised = [];
  const calls = [];
  const add = (name: string) => LISTS.map((key) => AppStorage.get(key).push({ name }));
  const actions = {
    push: (who, name) => add(name) && written[who].push(name),
    async transact(who, name) {
      await transaction(() => add(`counted ${name}`) && AppStorage.set('count', AppStorage.get('count') + 1)).then(
        () => written[who].push(`counted ${name}`),
        (error) => contexts[who].errors.push(error),
      );
    },
    async 'save-now'(who) {
      const names = [...written[who]];
      const hadLost = contexts[who].errors.length > 0;
      const isSaved = await saved().then(
        () => true,
        ({ code }) => void expect(code).toBe(9900015),
      );
      if (!isSaved || hadLost || contexts[who].errors.length) return;
      promised.push(...names);
      expect(app.disk.records.get('prop:kept').flat(2)).toEqual(expect.arrayContaining(names));
    },
  };

  for (const [index, { who, action, numbers }] of steps.entries()) {
    const context = contexts[who];
    if (action in faults) await faults[action](app, context, numbers);
    else if (!(action in actions)) await moveTraffic(app, context, action, numbers);
    else if (context.thread.isRunning) calls.push(context.run(() => actions[action](who, `${who}.${index}`)));
    await endOfTask();
  }
  for (const context of contexts) context.thread.thaw();
  await app.recover();
  await app.wait();
  await Promise.all(calls);

  const newcomer = await app.join();
  for (const context of contexts) expect(context.run(dumpKeys)).toBe(newcomer.run(dumpKeys));
  const [kept, passing] = newcomer.run(() => LISTS.map(namesIn));
  for (const names of [kept, passing]) expect(new Set(names).size).toBe(names.length);
  expect(newcomer.run(() => AppStorage.get('count'))).toBe(kept.filter((name) => name.startsWith('counted')).length);
  expect(kept).toEqual(expect.arrayContaining(promised));
  const later = await app.restarted().join();
  expect(later.run(() => [PersistentStorage.persistProp('kept', []), namesIn('kept')][1])).toEqual(kept);
  return { contexts, written, kept, passing };
}

test('through any number of hub deaths, every write and every transaction takes effect exactly once', () => {
  const faults = {
    /** As in a browser, what the hub has posted arrives. What was on its way to the hub or the disk does not. */
    async kill(app) {
      app.killHub();
      for (const context of app.contexts) while (context.receive()) await endOfTask();
    },
    tick: (app) => app.clock.advance(50),
  };
  return fc.assert(
    fc.asyncProperty(schedule([...WORK, 'kill', 'tick', 'tick']), async (steps) => {
      const { contexts, written, kept, passing } = await play(steps, faults);
      expect(kept.toSorted()).toEqual(written.flat().sort());
      expect(passing).toEqual(kept);
      expect(contexts.flatMap(({ errors }) => errors)).toEqual([]);
    }),
    runs(200),
  );
});

test('when contexts freeze and messages are lost too, nothing is doubled, what was saved stays, and a loss is told', () => {
  const faults = {
    kill: (app) => app.killHub(),
    tick: (app, _, [choice]) => app.clock.advance([50, 50, 500, 1500][choice % 4]),
    freeze: (_, { thread }, [choice]) => (choice % 3 ? thread.thaw() : thread.freeze()),
  };
  return fc.assert(
    fc.asyncProperty(schedule([...WORK, 'kill', 'tick', 'tick', 'freeze']), async (steps) => {
      const { contexts, written, kept, passing } = await play(steps, faults);
      for (const [who, { errors }] of contexts.entries()) {
        const isWhole = written[who].every((name) => kept.includes(name) && passing.includes(name));
        expect(errors.filter(({ code }) => code !== 9900015)).toEqual([]);
        if (!isWhole) expect(errors).not.toEqual([]);
      }
    }),
    runs(200),
  );
});
