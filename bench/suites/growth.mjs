// How time and memory follow the amount of data and the number of abilities, and what the page feels of it.
import { figure, printHeading, printRow, times } from '../report.mjs';
import { mediansInFreshTabs, sampleTabs } from '../rounds.mjs';

const COUNTS = [1000, 10_000, 100_000];

const kB = (bytes) => figure(bytes / 1000);
const worst = (samples, name) => Math.max(...samples.map((sample) => sample[name]));

async function data(browser) {
  const setups = ['keys', 'objects'].flatMap((shape) => COUNTS.map((count) => ['dataGrowth', shape, count]));
  const medians = await mediansInFreshTabs(browser, setups);
  const memory = ['Plain data, kB', 'Replica', 'Replica, all read'];
  printHeading('More data', ['Data', 'Write, ms', 'Join, ms', 'Save, ms', ...memory, 'Long task in the page, ms']);
  for (const [index, { write, join, save, plain, replica, read, longestTask }] of medians.entries()) {
    const [, shape, count] = setups[index];
    const heap = [kB(plain), times(replica / plain), times(read / plain)];
    const task = longestTask ? figure(longestTask) : 'None';
    printRow([`${figure(count)} ${shape}`, ...[write, join, save].map(figure), ...heap, task]);
  }
}

async function abilities(browser) {
  const setups = [4, 40].map((count) => ['abilityGrowth', count]);
  const medians = await mediansInFreshTabs(browser, setups);
  printHeading('More abilities', ['Abilities', 'Start all, ms', 'Write, ms', 'Save, ms', "The page's heap, kB"]);
  for (const [index, { start, write, save, heap }] of medians.entries()) {
    printRow([setups[index][1], ...[start, write, save].map(figure), kB(heap)]);
  }
}

async function page(browser) {
  const contenders = ['arkstage', 'bare'];
  const writing = await sampleTabs(
    browser,
    contenders.map((name) => ['heavyWriting', name]),
  );
  const [row] = await sampleTabs(browser, [['oneRow']]);
  printHeading('The page', ['Workload', 'Result']);
  for (const [index, samples] of writing.entries()) {
    const rounds = samples.filter(({ longTasks }) => longTasks).length;
    const longest = rounds ? `, of up to ${figure(worst(samples, 'longestTask'))} ms` : '';
    const result = `A long task in ${rounds} of ${samples.length} rounds${longest}`;
    printRow([`4 workers × 100,000 writes, 100 a task: ${contenders[index]}`, result]);
  }
  printRow(['One row changed of 1,000', `Patches: ${worst(row, 'patches')}. Units run: ${worst(row, 'unitRuns')}`]);
}

async function inspector(browser) {
  const setups = [100, 100_000].flatMap((objects) => [false, true].map((isOpen) => ['inspecting', objects, isOpen]));
  const medians = await mediansInFreshTabs(browser, setups);
  printHeading('The inspector', ['Objects', 'Panel', 'Mounting, ms', 'The burst, ms', 'Long tasks', 'The longest, ms']);
  for (const [index, { mount, burst, longTasks, longestTask }] of medians.entries()) {
    const [, objects, isOpen] = setups[index];
    const panel = isOpen ? ['Open', figure(mount)] : ['None', ''];
    printRow([figure(objects), ...panel, figure(burst), longTasks, longestTask ? figure(longestTask) : '']);
  }
}

export default { data, abilities, page, inspector };
