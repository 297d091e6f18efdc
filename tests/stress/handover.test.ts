/** Many changes of hub in a row. TIMINGS=1 prints how long it takes until a transaction commits again. */

import { expect } from 'vitest';
import { test } from '../browser/support/browser.ts';
import { killHub } from '../browser/support/hubs.ts';
import { addOne, problems, read, save, startedTab } from '../browser/support/steps.ts';
import { termOf } from './support/targets.ts';

const ROUNDS = 20;

test('an idle SharedWorker is replaced each time that it is killed', async ({ browser }) => {
  const tab = await startedTab(browser);
  await tab.run(save, { count: 0 });
  const ability = await tab.start();
  const times = [];
  for (let round = 0; round < ROUNDS; round++) {
    const [term, start] = [await termOf(tab), performance.now()];
    await killHub(browser);
    await expect.poll(() => termOf(tab), { interval: 5 }).not.toBe(term);
    await ability.run(addOne);
    times.push(Math.round(performance.now() - start));
  }
  times.sort((a, b) => a - b);
  if (process.env.TIMINGS) console.log(`median ${times[ROUNDS / 2]} ms, worst ${times.at(-1)} ms`);
  expect([await tab.run(read, ['count']), await tab.run(problems)]).toEqual([[ROUNDS], []]);
});
