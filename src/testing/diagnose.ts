import { someOf } from '../core/base/errors.ts';
import { currentContext } from '../core/binding/current-context.ts';
import { countOf } from '../core/features/lost-updates/wording.ts';
import { SharedStore } from '../core/stores/v1/shared-store.ts';
import { gistOf, siteOf, textOf } from './likeness.ts';
import { type Exploration, type Outcome, Play } from './play.ts';
import { replaying, type ScheduleEntry } from './schedule.ts';
import { shrink } from './shrink.ts';
import { Timeline } from './timeline.ts';
import type { ExploreError } from './types.ts';

/** Counted in steps and not in time, so that a seed gives the same report on every machine. */
const SHRINKING_EFFORT = 400_000;
const MAX_REPLAYS = 500;

const NOT_REPEATED =
  'It did not fail again under the same schedule, so there is no timeline. The scenario depends on something that ' +
  'the seed does not decide, such as real I/O, crypto.randomUUID or a variable that outlives the run.';

/** Finds the least disturbed schedule that still fails in the same way, and tells what happens in it. */
export async function diagnose(
  exploration: Exploration,
  seed: number,
  entries: ScheduleEntry[],
  first: Outcome,
): Promise<ExploreError> {
  const original = first.failure?.error;
  const replay = (kept: ScheduleEntry[], timeline?: Timeline): Promise<Outcome> =>
    new Play(exploration, { seed, schedule: replaying(kept), timeline, realWaits: first.realWaits }).toEnd();
  const failsAlike = ({ failure }: Outcome): boolean =>
    !!failure && siteOf(failure.error) === siteOf(original) && gistOf(failure.error) === gistOf(original);

  // A run that did not end is too long to play often.
  const budget = first.effort < exploration.settings.maxSteps ? SHRINKING_EFFORT : 0;
  let [effort, replays] = [0, 0];
  const stillFails = async (fewer: ScheduleEntry[]): Promise<boolean | undefined> => {
    if (effort > budget || ++replays > MAX_REPLAYS) return undefined;
    const outcome = await replay(fewer);
    effort += outcome.effort;
    return failsAlike(outcome);
  };
  // Faults are few and delays many, so it is worth asking first whether the faults will do.
  const faultsAlone = entries.filter(([, { kind }]) => kind !== 'delay');
  const faultsSuffice = faultsAlone.length > 0 && (await stillFails(faultsAlone));
  const needed = await shrink(faultsSuffice ? faultsAlone : entries, stillFails);

  const rehearsal = new Timeline();
  await replay(needed, rehearsal);
  const timeline = new Timeline(rehearsal);
  const last = await replay(needed, timeline);
  if (!last.failure || siteOf(last.failure.error) !== siteOf(original)) {
    return report(seed, original, `Seed ${seed} failed. ${NOT_REPEATED}`);
  }

  const delays = needed.filter(([, { kind }]) => kind === 'delay').length;
  const faults = needed.length > delays ? ` and ${countOf(needed.length - delays, 'fault')}` : '';
  const heading = `Seed ${seed} fails, with ${countOf(delays, 'reordering')}${faults}:`;
  const advice = `To replay it, add { seed: ${seed}, runs: 1 } to the options of explore.`;
  return report(seed, last.failure.error, `${heading}\n\n${timeline}\n\n${advice}${remarkOnModules()}`);
}

/** The usual reason why an ability that works in a browser finds nothing here. */
function remarkOnModules(): string {
  const keys = currentContext().part(SharedStore).persistedKeys.keys();
  if (!keys.length) return '';
  return (
    `\nNote: ${someOf(keys)} was persisted outside of every context, perhaps by a module's top-level code. ` +
    'To run that in each ability, give sim.start a function that imports the module anew.'
  );
}

function report(seed: number, cause: unknown, explanation: string): ExploreError {
  return Object.assign(new Error(`${textOf(cause)}\n\n${explanation}`, { cause }), { seed }) as ExploreError;
}
