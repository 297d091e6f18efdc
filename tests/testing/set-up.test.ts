import { AppStorage, PersistentStorage, synced, transaction, UIAbility } from 'arkstage';
import { expect, test } from 'vitest';
import { addOne, count, failureOf, timelineOf } from '../support/scenarios.ts';

function seed() {
  AppStorage.setOrCreate('n', 0);
  AppStorage.setOrCreate('price', 'five');
  AppStorage.setOrCreate('cart', { limit: -1 });
}

const race = (a, b, work = addOne) => Promise.all([a.run(work), b.run(work)]);

/** A seeds the store, `play` is played, and the run fails after A has read by `check`. */
async function timelineAfter(play, check = count) {
  const failure = await failureOf({ runs: 1 }, async (sim) => {
    const [a, b] = [await sim.context(), await sim.context()];
    await a.run(seed);
    await sim.settle();
    await play(a, b, sim);
    await sim.settle();
    await a.run(check);
    throw new Error('Show the timeline.');
  });
  return timelineOf(failure).map((line) => line.replace(/ +\S+\.ts:\d+$/, ''));
}

test('the seeding before a race is one line', async () => {
  expect(await timelineAfter((a, b) => race(a, b))).toEqual([
    '…: 4 lines of set-up',
    'A: reads AppStorage["n"]: 0',
    'A: writes AppStorage["n"] = 1',
    'B: reads AppStorage["n"]: 0',
    'B: writes AppStorage["n"] = 1',
    `the hub: takes A's change: AppStorage["n"] = 1`,
    `the hub: takes B's change: AppStorage["n"] = 1`,
    '!: lost update: B had read AppStorage["n"] as 0, but A had made it 1',
    'A: reads AppStorage["n"]: 1',
  ]);
});

test('so are the defaults of abilities that start, with no call of settle', async () => {
  class Counter extends UIAbility {
    onCreate() {
      PersistentStorage.persistProp('n', 0);
    }
  }
  const failure = await failureOf({ runs: 1 }, async (sim) => {
    await race(await sim.start(Counter), await sim.start(Counter));
    throw new Error('Show the timeline.');
  });
  expect(timelineOf(failure).slice(0, 2)).toEqual(['…: 1 line of set-up', expect.stringMatching(/^Counter: reads/)]);
});

test('a race between runs that follow each other is shown from the first', async () => {
  const lines = await timelineAfter((a, b) => a.run(addOne).then(() => b.run(addOne)));
  expect(lines.slice(0, 2)).toEqual(['…: 4 lines of set-up', 'A: reads AppStorage["n"]: 0']);
});

test('so is a lost update whose read was made long before its write', async () => {
  const lines = await timelineAfter(async (a, b, sim) => {
    const n = await a.run(count);
    await b.run(() => addOne() ?? synced());
    await sim.settle();
    await a.run(() => AppStorage.set('n', n + 5));
  });
  expect(lines.slice(0, 2)).toEqual(['…: 4 lines of set-up', 'A: reads AppStorage["n"]: 0']);
});

test('set-up ends before a fault', async () => {
  const lines = await timelineAfter(async (a, b, sim) => {
    await sim.crashHub();
    await sim.settle();
    await a.run(() => AppStorage.setOrCreate('other', 1));
    await sim.settle();
    await race(a, b);
  });
  expect(lines.slice(0, 3)).toEqual(['…: 4 lines of set-up', 'the hub: dies', 'A: writes AppStorage["other"] = 1']);
});

test.each([
  ['a key', () => [AppStorage.get('price'), count()], 'A: writes AppStorage["price"] = "five"'],
  ['a field', () => [count(), AppStorage.get('cart').limit], 'A: writes AppStorage["cart"] = {limit: -1}'],
])('the early write of %s stays if the run has read its value last', async (_, check, write) => {
  const lines = await timelineAfter((a, b) => race(a, b, () => transaction(addOne)), check);
  expect(lines.slice(0, 3)).toEqual([expect.stringMatching(/set-up$/), write, expect.stringMatching(/set-up$/)]);
});

test('a run without a race has nothing folded', async () => {
  const lines = await timelineAfter((_, b) => b.run(addOne));
  expect([lines[0], lines.filter((line) => line.startsWith('…'))]).toEqual(['A: writes AppStorage["n"] = 0', []]);
});
