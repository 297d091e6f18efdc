import { AppStorageV2, watch } from 'arkstage';
import type { AbilityHandle, App } from 'arkstage/host';
import { connectCounter } from './counter.ts';
import type RacerAbility from './RacerAbility.ts';
import type { Write } from './RacerAbility.ts';
import { ADDITIONS, type Method, RACERS, type Totals } from './result.ts';

type Racer = AbilityHandle<RacerAbility>;

/** Hears each new total of a round. When the round is over it hears the last one again, with the time taken. */
type OnTotal = (method: Method, total: number, ms?: number) => void;

/** Runs one round after another, so that none slows the others, and gives their totals. */
export async function runRace(app: App, onTotal: OnTotal): Promise<Totals> {
  const { plain, transaction } = await withRacers(app, 'Racer', async (racers) => ({
    plain: await runRound(racers, 'plain', onTotal),
    transaction: await runRound(racers, 'transaction', onTotal),
  }));
  const serial = await withRacers(app, 'Serial racer', (racers) => runRound(racers, 'serial', onTotal));
  return { plain, transaction, serial };
}

async function withRacers<T>(app: App, abilityName: string, work: (racers: Racer[]) => Promise<T>): Promise<T> {
  const starts = Array.from({ length: RACERS }, () => app.startAbility<RacerAbility>({ abilityName }));
  try {
    return await work(await Promise.all(starts));
  } finally {
    // If one failed to start, the others must still go.
    await Promise.allSettled(starts.map(async (start) => (await start).terminate()));
  }
}

async function runRound(racers: Racer[], method: Method, onTotal: OnTotal): Promise<number> {
  const write: Write = method === 'transaction' ? 'transaction' : 'plain';
  // A counter for each round, so that a race in another tab cannot add to this one.
  const key = `race_${Math.random().toString(36).slice(2)}`;
  const counter = connectCounter(key);
  const stopWatching = watch(
    () => counter.total,
    (total) => onTotal(method, total),
  );
  try {
    const startedAt = performance.now();
    await Promise.all(racers.map(({ remote }) => remote.add(key, ADDITIONS, write)));
    // A remote call returns only when its writes have reached this page, so the total is final.
    onTotal(method, counter.total, performance.now() - startedAt);
    return counter.total;
  } finally {
    stopWatching();
    AppStorageV2.remove(key);
  }
}
