/** A breadth-first search over schedules, which tries every move in every situation that it reaches. */

export interface Limits {
  deaths: number;
  kills: number;
}

export interface Move<Trial, Situation> {
  isPossible(trial: Trial, limits: Limits): boolean;
  make(trial: Trial): Promise<unknown>;
  /** The part of a situation that outlasts the move. Of situations that differ only in the rest, one is tried. */
  keeps?(situation: Situation): unknown;
}

/** What is searched. */
export interface Rules<Trial extends { deaths: number }, Situation> {
  start(): Promise<Trial>;
  moves: Record<string, Move<Trial, Situation>>;
  situationOf(trial: Trial): Situation;
  /** Lets every context run again, and gives what is then wrong. */
  judge(trial: Trial): Promise<string[]>;
  /** For what has ended a trial early. It throws if that is a fault of the search's own. */
  faultFor(error: unknown): string;
}

export interface Findings {
  schedules: number;
  /** The shortest schedule that leads to each kind of fault. */
  faults: Record<string, string[]>;
}

/** Gives what is wrong at the end of the schedule. `look` sees the trial before its contexts catch up. */
export async function play(rules, schedule: string[], look = (_) => {}): Promise<string[]> {
  try {
    const trial = await rules.start();
    for (const name of schedule) await rules.moves[name].make(trial);
    look(trial);
    return await rules.judge(trial);
  } catch (error) {
    return [rules.faultFor(error)];
  }
}

export async function search<Trial extends { deaths: number }, Situation>(
  rules: Rules<Trial, Situation>,
  limits: Limits,
): Promise<Findings> {
  const faults: Findings['faults'] = {};
  const tried = new Set<string>();
  // Those with fewer deaths go first, so that each situation is met with the most deaths still to come.
  const byDeaths: string[][][] = Array.from({ length: limits.deaths + 1 }, (_, deaths) => (deaths ? [] : [[]]));

  function addNextMoves(schedule: string[], trial: Trial) {
    const situation = rules.situationOf(trial);
    for (const [name, { isPossible, keeps = (all) => all }] of Object.entries(rules.moves)) {
      const step = JSON.stringify([name, keeps(situation)]);
      if (tried.has(step) || !isPossible(trial, limits)) continue;
      tried.add(step);
      byDeaths[trial.deaths + Number(name === 'the hub dies')].push([...schedule, name]);
    }
  }

  for (const schedules of byDeaths) {
    for (const schedule of schedules) {
      // A trial cannot be copied, so each schedule is played from its start.
      const found = await play(rules, schedule, (trial) => addNextMoves(schedule, trial));
      for (const fault of found) faults[fault] ??= schedule;
    }
  }
  return { schedules: byDeaths.flat().length, faults };
}
