import { transaction } from 'arkstage';
import { explore } from 'arkstage/testing';
import { expect, test } from 'vitest';
import { addOne, failureOf, twice } from '../support/scenarios.ts';

test("the test kit works beside a DOM, and simulates that window's timers", async () => {
  const inAnHour = (work) => () => new Promise((resolve) => window.setTimeout(resolve, 3_600_000)).then(work);
  expect((await failureOf({}, twice(inAnHour(addOne)))).message).toContain('lost update');
  await explore({ runs: 20, faults: true }, twice(inAnHour(() => transaction(addOne))));
});
