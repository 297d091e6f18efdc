import { AppStorage, PersistentStorage, saved, synced, transaction } from 'arkstage';
import { explore } from 'arkstage/testing';
import { expect, test } from 'vitest';
import { addOne, count, failureOf, timelineOf, twice } from '../support/scenarios.ts';

const persisted = () => PersistentStorage.persistProp('n', 0) ?? count();

test('crashHub comes before, during and after a transaction, which counts once', async () => {
  const callsAtCrash = new Set();
  await explore({ runs: 100 }, async (sim) => {
    const [a, b] = [await sim.context(), await sim.context()];
    let phase = 'before';
    const work = async () => {
      phase = 'during';
      await transaction(addOne);
      phase = 'after';
    };
    await Promise.all([a.run(work), sim.crashHub().then(() => callsAtCrash.add(phase))]);
    await sim.settle();
    expect(await b.run(count)).toBe(1);
  });
  expect([...callsAtCrash].sort()).toEqual(['after', 'before', 'during']);
});

test('a restart keeps what was saved, may lose what was not, and ends every context', async () => {
  const found = new Set();
  await explore({ runs: 100 }, async (sim) => {
    const a = await sim.context();
    await a.run(async () => {
      AppStorage.setOrCreate('passing', true);
      persisted();
      addOne();
      await saved();
      addOne();
    });
    await sim.restart();
    await expect(a.run(count)).rejects.toThrow('needs A, which has ended');
    found.add(await (await sim.context()).run(() => `${persisted()} ${AppStorage.has('passing')}`));
  });
  expect([...found].sort()).toEqual(['1 false', '2 false']);
});

test('a context that is killed loses its unfinished runs and its subscriptions', () =>
  explore({ runs: 20 }, async (sim) => {
    const [a, b] = [await sim.context(), await sim.context()];
    await a.run(() => AppStorage.setAndLink('n', 1) && synced());
    const unfinished = a.run(() => new Promise(() => {}));
    a.run(addOne);
    a.kill();
    await expect(unfinished).rejects.toMatchObject({ code: 16000011 });
    await sim.settle();
    expect(await b.run(() => [count(), AppStorage.delete('n')])).toEqual([1, true]);
  }));

test('transactions come through all of the usual faults', () =>
  explore(
    { runs: 300, faults: true },
    twice(() => transaction(addOne)),
  ));

const inTime = async (sim) => {
  const a = await sim.context();
  const start = Date.now();
  await a.run(() => persisted() || saved());
  await a.run(synced);
  expect(Date.now() - start < 500).toBe(true);
};

test.each([
  ['diskErrors', /^the disk: fails to write$/],
  ['pauses', /: stands still for \d+ ms$/],
  ['outages', /\d{3} ms|fails to open/],
])('the fault %s is injected, and shown', async (fault, line) => {
  await explore({ runs: 50 }, inTime);
  const failure = await failureOf({ runs: 300, faults: { [fault]: true } }, inTime);
  expect(timelineOf(failure)).toContainEqual(expect.stringMatching(line));
});

test('so are hub deaths', async () => {
  const failure = await failureOf({ runs: 300, faults: { hubDeaths: true } }, async (sim) => {
    const a = await sim.context();
    let calls = 0;
    await a.run(() => transaction(() => addOne() ?? calls++));
    expect(calls).toBe(1);
  });
  expect([failure.message, timelineOf(failure)]).toEqual([
    expect.stringContaining('and 1 fault:'),
    expect.arrayContaining(['the hub: dies']),
  ]);
});
