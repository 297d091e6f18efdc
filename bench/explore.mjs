// How many schedules a second the built test kit plays, in plain Node.
import { strictEqual } from 'node:assert';
import { cpus } from 'node:os';
import { AppStorage, transaction } from 'arkstage';
import { explore } from 'arkstage/testing';

const RUNS = 2000;
const ROUNDS = 5;

const count = () => AppStorage.get('n');
const addOne = () => transaction(() => AppStorage.setOrCreate('n', (count() ?? 0) + 1));

const twoAddOne = (crashes) => async (sim) => {
  const [a, b] = [await sim.context(), await sim.context()];
  await Promise.all([a.run(addOne), b.run(addOne), crashes && sim.crashHub()]);
  await sim.settle();
  strictEqual(await a.run(count), 2);
};

const workloads = [
  { name: 'Two contexts add one', scenario: twoAddOne(false), faults: false, rates: [] },
  { name: 'The same with faults: true', scenario: twoAddOne(false), faults: true, rates: [] },
  { name: 'The same with a crashHub()', scenario: twoAddOne(true), faults: false, rates: [] },
];

for (let round = 0; round < ROUNDS; round++) {
  for (const { scenario, faults, rates } of workloads) {
    const start = performance.now();
    await explore({ runs: RUNS, seed: 1 + round * RUNS, faults }, scenario);
    rates.push(Math.round((1000 * RUNS) / (performance.now() - start)));
  }
}

console.log(`Runs a second, over ${ROUNDS} rounds of ${RUNS}. Node ${process.version}, ${cpus()[0].model}.`);
console.table(
  Object.fromEntries(
    workloads.map(({ name, rates }) => [
      name,
      { first: rates[0], median: rates.toSorted((a, b) => a - b)[ROUNDS >> 1] },
    ]),
  ),
);
