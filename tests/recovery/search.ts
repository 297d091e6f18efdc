/** A breadth-first search over schedules, which tries every move in every situation that it reaches. */

import { type Limits, MOVES } from './moves.ts';
import { type Fault, faultFor, judge } from './oracles.ts';
import { situationOf } from './situation.ts';
import { Trial } from './trial.ts';
import type { Workload } from './workloads.ts';

export interface Findings {
  schedules: number;
  /** The shortest schedule that leads to each kind of fault. */
  faults: Partial<Record<Fault, string[]>>;
}

/** Gives what is wrong at the end of the schedule. `look` sees the trial before its contexts catch up. */
export async function play(workload: Workload, schedule: string[], look = (_: Trial) => {}): Promise<Fault[]> {
  try {
    const trial = await Trial.start(workload);
    for (const name of schedule) await MOVES[name].make(trial);
    look(trial);
    return await judge(trial);
  } catch (error) {
    return [faultFor(error)];
  }
}

export async function search(workload: Workload, limits: Limits): Promise<Findings> {
  const faults: Findings['faults'] = {};
  const tried = new Set<string>();
  // Those with fewer deaths go first, so that each situation is met with the most deaths still to come.
  const byDeaths: string[][][] = Array.from({ length: limits.deaths + 1 }, (_, deaths) => (deaths ? [] : [[]]));

  function addNextMoves(schedule: string[], trial: Trial) {
    const situation = situationOf(trial);
    for (const [name, { isPossible, keeps = (all) => all }] of Object.entries(MOVES)) {
      const step = JSON.stringify([name, keeps(situation)]);
      if (tried.has(step) || !isPossible(trial, limits)) continue;
      tried.add(step);
      byDeaths[trial.deaths + Number(name === 'the hub dies')].push([...schedule, name]);
    }
  }

  for (const schedules of byDeaths) {
    for (const schedule of schedules) {
      // A trial cannot be copied, so each schedule is played from its start.
      const found = await play(workload, schedule, (trial) => addNextMoves(schedule, trial));
      for (const fault of found) faults[fault] ??= schedule;
    }
  }
  return { schedules: byDeaths.flat().length, faults };
}
