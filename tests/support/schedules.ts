/** Seeded random orders in which contexts act and messages arrive. */

import fc from 'fast-check';
import { endOfTask } from './contexts.ts';

// For a longer hunt: SEED=7 RUNS=2000 STOP_AFTER_S=120 npx vitest run convergence --testTimeout 0
export const runs = (count: number) => ({
  seed: Number(process.env.SEED ?? 1),
  numRuns: Number(process.env.RUNS ?? count),
  interruptAfterTimeLimit: Number(process.env.STOP_AFTER_S) * 1000 || undefined,
});

export const numbers = fc.array(fc.noBias(fc.nat(2 ** 30)), { minLength: 12, maxLength: 12 });

export const schedule = (actions: string[], maxLength = 120) =>
  fc.array(fc.record({ who: fc.nat(2), action: fc.noBias(fc.constantFrom(...actions)), numbers }), {
    maxLength,
    size: 'max',
  });

export const TRAFFIC = ['send', 'send', 'receive', 'receive', 'receive', 'collect', 'save'];

export async function moveTraffic(app, context, action, [count]) {
  await endOfTask();
  if (action === 'send') for (let n = count % 4; n >= 0; n--) context.toHub.deliver();
  if (action === 'receive') for (let n = count % 6; n >= 0; n--) context.receive();
  if (action === 'collect') app.clock.advance(200);
  if (action === 'save') app.disk.answer();
}
