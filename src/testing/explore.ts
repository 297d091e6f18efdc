import { checkFunction } from '../core/base/errors.ts';
import { diagnose } from './diagnose.ts';
import { withSimulatedGlobals } from './globals.ts';
import { settingsFrom } from './options.ts';
import { contextWithoutStores } from './outside.ts';
import { type Exploration, Play } from './play.ts';
import { SeededSchedule } from './schedule.ts';
import type { ExploreOptions, Simulation } from './types.ts';

/**
 * Plays `scenario` many times in this process, each time from an empty app and with its messages in another order.
 * Rejects with an `ExploreError` at the first run that fails, having played that again to find the few delays that
 * matter.
 *
 * @example
 * await explore({ runs: 200 }, async (sim) => {
 *   const [a, b] = [await sim.context(), await sim.context()];
 *   await Promise.all([a.run(addOne), b.run(addOne)]);
 *   await sim.settle();
 *   expect(await a.run(() => AppStorage.get('n'))).toBe(2);
 * });
 */
export async function explore(options: ExploreOptions, scenario: (sim: Simulation) => unknown): Promise<void> {
  const settings = settingsFrom(options);
  checkFunction(scenario, 'The second argument of explore');
  const exploration: Exploration = { scenario, settings, outside: contextWithoutStores() };
  await withSimulatedGlobals(async () => {
    for (let seed = settings.seed; seed < settings.seed + settings.runs; seed++) {
      const schedule = new SeededSchedule(seed, settings.faults);
      const outcome = await new Play(exploration, { seed, schedule }).toEnd();
      if (outcome.failure) throw await diagnose(exploration, seed, schedule.entries, outcome);
    }
  });
}
