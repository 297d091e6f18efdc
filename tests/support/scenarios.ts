import { AppStorage } from 'arkstage';
import { explore } from 'arkstage/testing';

export const count = () => AppStorage.get<number>('n');
export const addOne = () => AppStorage.setOrCreate('n', (count() ?? 0) + 1);

/** Two contexts do `work` at once, and should count to two. */
export const twice = (work) => async (sim) => {
  const [a, b] = [await sim.context(), await sim.context()];
  await Promise.all([a.run(work), b.run(work)]);
  await sim.settle();
  const n = await a.run(count);
  if (n !== 2) throw new Error(`counted ${n}`);
};

export async function failureOf(options, scenario) {
  const failure = await explore(options, scenario).catch((error) => error);
  if (!failure) throw new Error('Every run has passed.');
  return failure;
}

/** The lines between a failure's heading and its advice, without their padding. */
export const timelineOf = ({ message }) =>
  message
    .split('\n\n')
    .at(-2)
    .split('\n')
    .map((line) => line.trim().replace(/ {2}/, ': '));

/** How many runs of the scenario throw. Quicker than `failureOf`, since no failure is looked into. */
export async function failuresAmong(options, scenario) {
  let failures = 0;
  await explore(options, (sim) => scenario(sim).catch(() => failures++));
  return failures;
}
