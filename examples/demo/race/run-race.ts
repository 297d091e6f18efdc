import { AppStorageV2, watch } from 'arkstage';
import type { AbilityHandle, App } from 'arkstage/host';
import { connectCounter } from './counter.ts';
import type RacerAbility from './RacerAbility.ts';
import type { Method } from './RacerAbility.ts';
import { ADDITIONS, RACERS } from './result.ts';

/** Hears each new total of a round, and the last one again when the round is over. */
type OnTotal = (method: Method, total: number, isFinal: boolean) => void;

/** Runs the plain round, then the one with transactions, and gives their totals. */
export async function runRace(app: App, onTotal: OnTotal): Promise<Record<Method, number>> {
  const starts = Array.from({ length: RACERS }, () => app.startAbility<RacerAbility>({ abilityName: 'Racer' }));
  try {
    const racers = await Promise.all(starts);
    return {
      plain: await runRound(racers, 'plain', onTotal),
      transaction: await runRound(racers, 'transaction', onTotal),
    };
  } finally {
    // If one failed to start, the others must still go.
    await Promise.allSettled(starts.map(async (start) => (await start).terminate()));
  }
}

async function runRound(racers: AbilityHandle<RacerAbility>[], method: Method, onTotal: OnTotal): Promise<number> {
  // A counter for each round, so that a race in another tab cannot add to this one.
  const key = `race_${Math.random().toString(36).slice(2)}`;
  const counter = connectCounter(key);
  const stopWatching = watch(
    () => counter.total,
    (total) => onTotal(method, total, false),
  );
  try {
    await Promise.all(racers.map(({ remote }) => remote.add(key, ADDITIONS, method)));
    // A remote call returns only when its writes have reached this page, so the total is final.
    onTotal(method, counter.total, true);
    return counter.total;
  } finally {
    stopWatching();
    AppStorageV2.remove(key);
  }
}
