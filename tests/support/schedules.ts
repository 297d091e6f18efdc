/** Random work for the test kit to play. Inside a scenario the seed decides `Math.random`, and timers take no time. */

import { onError, saved } from 'arkstage';
import type { Simulation } from 'arkstage/testing';
import { Thread } from '../../src/testing/browser/thread.ts';

/** `npm test` makes half of each test's runs, and `npm run test:schedules` all of them. */
const QUICK_SCALE = 0.5;

// For a longer hunt: SEED=5000 SCALE=50 npx vitest run convergence --testTimeout 0
export const runs = (count: number) => ({
  seed: Number(process.env.SEED ?? 1),
  runs: Math.ceil(count * Number(process.env.SCALE ?? QUICK_SCALE)),
});

export const WITH_OUTAGES = { hubDeaths: true, pauses: true, diskErrors: true, outages: true };

/** The longest lets the hub collect garbage. */
const GAPS_MS = [0, 0, 0, 1, 1, 2, 3, 8, 60, 250];

const below = (limit: number) => Math.floor(Math.random() * limit);
const oneOf = (choices) => choices[below(choices.length)];

export const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

const someNumbers = () => Array.from({ length: 12 }, () => below(2 ** 30));

/** Call before the first `await`, so that a seed gives the same steps however its schedule is shrunk. */
export function someSteps(actions: string[], most: number) {
  const gaps = GAPS_MS.slice(0, oneOf([5, 8, 10, 10]));
  return Array.from({ length: 1 + below(most) }, (_, index) => ({
    index,
    who: below(3),
    action: oneOf(actions),
    numbers: someNumbers(),
    gapMs: oneOf(gaps),
  }));
}

/** Starts each step without waiting for the last, and then waits for all. */
export async function perform(steps, start) {
  const started = [];
  for (const step of steps) {
    started.push(start(step));
    if (step.gapMs) await sleep(step.gapMs);
  }
  await Promise.all(started);
}

/** Each with the `errors` that have reached its `onError`. */
export async function contextsOf(sim: Simulation, count: number) {
  const contexts = [];
  while (contexts.length < count) {
    const context = { ...(await sim.context()), errors: [] };
    await context.run(() => onError((error) => context.errors.push(error)));
    contexts.push(context);
  }
  return contexts;
}

/** Tries until the disk works, and whatever was lost before has been told. */
export async function saveAll(write = () => {}) {
  for (write(); await saved().catch(() => true); write()) await sleep(1000);
}

/** The simulated browser of the scenario that is running. */
export const browser = () => Thread.current.browser;
