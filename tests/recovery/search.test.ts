import { expect, test } from 'vitest';
import { catchWarnings } from '../support/warnings.ts';
import { takeoversOf } from './rules.ts';
import { search } from './search.ts';
import { WORKLOADS } from './workloads.ts';

const LIMITS = { deaths: Number(process.env.DEATHS ?? 3), kills: Number(process.env.KILLS ?? 1) };

test.for(Object.keys(WORKLOADS))('no schedule has a fault: %s', async (name, { annotate }) => {
  catchWarnings();
  const { schedules, faults } = await search(takeoversOf(WORKLOADS[name]), LIMITS);
  await annotate(`${schedules} schedules`);
  expect(faults).toEqual({});
  // A search that stopped early would find nothing too.
  expect(schedules).toBeGreaterThan((WORKLOADS[name].pausesWhileJoining.length ? 100 : 10) * LIMITS.deaths ** 3);
});
