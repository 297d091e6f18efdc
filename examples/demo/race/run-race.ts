import { AppStorageV2 } from 'arkstage';
import type { AbilityHandle, App } from 'arkstage/host';
import { connectCounter } from './counter.ts';
import type RacerAbility from './RacerAbility.ts';
import type { Method } from './RacerAbility.ts';
import { ADDITIONS, RACERS, type Result } from './result.ts';

type Racer = AbilityHandle<RacerAbility>;

/** Runs the plain round, then the one with transactions, and reports each as soon as it is over. */
export async function runRace(
  app: App,
  onResult: (method: Method, result: Result) => void,
): Promise<Record<Method, Result>> {
  const starts = Array.from({ length: RACERS }, () => app.startAbility<RacerAbility>({ abilityName: 'Racer' }));
  try {
    const racers = await Promise.all(starts);
    const plain = await runRound(racers, 'plain');
    onResult('plain', plain);
    const transaction = await runRound(racers, 'transaction');
    onResult('transaction', transaction);
    return { plain, transaction };
  } finally {
    // If one failed to start, the others must still go.
    await Promise.allSettled(starts.map(async (start) => (await start).terminate()));
  }
}

async function runRound(racers: Racer[], method: Method): Promise<Result> {
  // A counter for each round, so that a race in another tab cannot add to this one.
  const key = `race_${crypto.randomUUID().replaceAll('-', '')}`;
  const counter = connectCounter(key);
  try {
    const start = performance.now();
    await Promise.all(racers.map(({ remote }) => remote.add(key, ADDITIONS, method)));
    // A remote call returns only when its writes have reached this page, so the total is final.
    return { total: counter.total, milliseconds: performance.now() - start };
  } finally {
    AppStorageV2.remove(key);
  }
}
