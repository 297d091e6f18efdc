import { AppStorage, PersistentStorage, saved, transaction } from 'arkstage';
import { explore } from 'arkstage/testing';
import { expect, test } from 'vitest';
import { dumpKeys } from '../support/dump.ts';
import { BALLAST } from '../support/large-data.ts';
import { valueOnDisk } from '../support/read-disk.ts';
import { browser, contextsOf, perform, runs, saveAll, someSteps, WITH_OUTAGES } from '../support/schedules.ts';

const LISTS = ['kept', 'passing'];
const [HUB_UNAVAILABLE, STORAGE_FAILED, WRITES_LOST] = [9900004, 9900005, 9900015];

const namesIn = (key: string) => AppStorage.get(key).flatMap(({ name }) => name ?? []);
const lossesOf = ({ errors }) => errors.filter(({ code }) => code !== STORAGE_FAILED);

function declare(isLarge = false) {
  PersistentStorage.persistProp('kept', isLarge ? [{ ballast: BALLAST }] : []);
  PersistentStorage.persistProp('count', 0);
  AppStorage.setAndRef('passing', []);
}

/** Each write adds one name to a persisted list and to one that is not. A transaction also counts itself. */
async function play(sim) {
  const isLarge = Math.random() < 0.5;
  const steps = someSteps(['push', 'push', 'transact', 'save'], 40);
  const contexts = await contextsOf(sim, 3);
  await contexts[0].run(() => saveAll(() => declare(isLarge)));
  await sim.settle();

  const written = contexts.map(() => []);
  const promised = [];
  const add = (name: string) => LISTS.map((key) => AppStorage.get(key).push({ name }));
  const actions = {
    push: (who, name) => add(name) && written[who].push(name),
    async transact(who, name) {
      await transaction(() => add(`counted ${name}`) && AppStorage.set('count', AppStorage.get('count') + 1)).then(
        () => written[who].push(`counted ${name}`),
        (error) => contexts[who].errors.push(error),
      );
    },
    async save(who) {
      const names = [...written[who]];
      const isSaved = await saved().then(
        () => true,
        ({ code }) => void expect([HUB_UNAVAILABLE, STORAGE_FAILED, WRITES_LOST]).toContain(code),
      );
      if (!isSaved || lossesOf(contexts[who]).length) return;
      promised.push(...names);
      expect(valueOnDisk(browser().disk.records, 'prop:kept').map(({ name }) => name)).toEqual(
        expect.arrayContaining(names),
      );
    },
  };
  await perform(steps, ({ index, who, action }) => contexts[who].run(() => actions[action](who, `${who}.${index}`)));
  await sim.settle();

  const [newcomer] = await contextsOf(sim, 1);
  await newcomer.run(saveAll);
  await sim.settle();
  const read = (context) =>
    context.run(() => ({ all: dumpKeys(), lists: LISTS.map(namesIn), count: AppStorage.get('count') }));
  const [{ all, lists, count }, ...others] = await Promise.all([newcomer, ...contexts].map(read));
  const [kept, passing] = lists;
  for (const other of others) expect(other.all).toBe(all);
  for (const names of lists) expect(new Set(names).size).toBe(names.length);
  expect(count).toBe(kept.filter((name) => name.startsWith('counted')).length);
  expect(kept).toEqual(expect.arrayContaining(promised));

  await sim.restart();
  const [later] = await contextsOf(sim, 1);
  await later.run(saveAll);
  expect(await later.run(() => declare() ?? namesIn('kept'))).toEqual(kept);
  return { contexts, written, kept, passing };
}

test('under faults, every write and every transaction takes effect exactly once', () =>
  explore({ ...runs(100), faults: true }, async (sim) => {
    const { contexts, written, kept, passing } = await play(sim);
    expect(kept.toSorted()).toEqual(written.flat().sort());
    expect(passing).toEqual(kept);
    expect(contexts.flatMap(lossesOf)).toEqual([]);
  }));

test('under faults and outages, nothing is doubled, what was saved stays, and a loss is told', () =>
  explore({ ...runs(100), faults: WITH_OUTAGES }, async (sim) => {
    const { contexts, written, kept, passing } = await play(sim);
    for (const [who, context] of contexts.entries()) {
      const isWhole = written[who].every((name) => kept.includes(name) && passing.includes(name));
      expect(lossesOf(context).filter(({ code }) => code !== WRITES_LOST && code !== HUB_UNAVAILABLE)).toEqual([]);
      if (!isWhole) expect(lossesOf(context)).not.toEqual([]);
    }
  }));
