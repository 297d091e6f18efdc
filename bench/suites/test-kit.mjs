// How many schedules a second the built test kit plays, in plain Node.
import { strictEqual } from 'node:assert';
import { AppStorage, transaction } from 'arkstage';
import { explore } from 'arkstage/testing';
import { figure, printHeading, printRow } from '../report.mjs';
import { interleave, median } from '../rounds.mjs';

const RUNS = 2000;

const count = () => AppStorage.get('n');
const addOne = () => transaction(() => AppStorage.setOrCreate('n', (count() ?? 0) + 1));

const twoAddOne = (crashes) => async (sim) => {
  const [a, b] = [await sim.context(), await sim.context()];
  await Promise.all([a.run(addOne), b.run(addOne), crashes && sim.crashHub()]);
  await sim.settle();
  strictEqual(await a.run(count), 2);
};

const WORKLOADS = [
  { name: 'Two contexts add one', scenario: twoAddOne(false), faults: false },
  { name: 'With `faults: true`', scenario: twoAddOne(false), faults: true },
  { name: 'With a `crashHub()`', scenario: twoAddOne(true), faults: false },
];

function samplerOf({ scenario, faults }) {
  let round = 0;
  return async () => {
    const start = performance.now();
    await explore({ runs: RUNS, seed: 1 + RUNS * round++, faults }, scenario);
    return (1000 * RUNS) / (performance.now() - start);
  };
}

export default async function testKit() {
  const rates = await interleave(WORKLOADS.map(samplerOf));
  printHeading('Test kit, in runs a second', ['Workload', 'First round', 'Median']);
  for (const [n, { name }] of WORKLOADS.entries()) printRow([name, figure(rates[n][0]), figure(median(rates[n]))]);
}
