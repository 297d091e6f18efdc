/** Each of these sets a contender up, and gives a function that takes one sample: the milliseconds for one step. */
import { wrap } from 'comlink';
import { createStore, get } from 'idb-keyval';
import { startCrew, startFreshApp, startRunners, TAB } from './crew.ts';
import { savedValue } from './disk.ts';
import type { Run } from './jobs.ts';
import { check, pause, timed } from './store.ts';

export type Sampler = () => Promise<number>;

export async function reading(contender: string): Promise<Sampler> {
  const [run] = await startCrew(contender, 1);
  await run('fill');
  return () => (contender === 'comlink' ? run('readAwaited') : run('read', 10_000));
}

async function rallyOf([server, returner]: Run[]): Promise<Sampler> {
  await server('awaitBalls');
  await returner('returnBalls');
  return () => server('rally', 1000);
}

export async function latency(contender: string): Promise<Sampler> {
  return rallyOf(await startCrew(contender, 2));
}

export async function fieldLatency(length: number): Promise<Sampler> {
  const remotes = await startRunners(await startFreshApp(), 2);
  await remotes[0].write('objects', length);
  return rallyOf(remotes.map(({ run }) => run as Run));
}

/** The first of the crew writes, and the sample ends when all the others have seen the last write. */
export async function throughput(contender: string): Promise<Sampler> {
  const WRITES = 30_000;
  const [writer, ...readers] = await startCrew(contender, 2);
  for (const reader of readers) await reader('watchLastKey');
  let last = 0;
  return async () => {
    const first = last + 1;
    last += WRITES;
    const seeing = readers.map((reader) => reader('sawBurst', last));
    const start = await writer('burst', first, WRITES);
    const end = Math.max(...(await Promise.all(seeing)));
    for (const reader of readers) await reader('checkBurst', last);
    return (end - start) / WRITES;
  };
}

/** A job that adds one is called from the page, once for each addition. Any other makes all the additions itself. */
async function add(run: Run, job: string, count: number): Promise<void> {
  if (!['addOne', 'addPlainly'].includes(job)) await run(job, count);
  else for (let n = 0; n < count; n++) await run(job);
}

export async function counting(contender: string, job: string, workers = 4, each = 500): Promise<Sampler> {
  const crew = await startCrew(contender, workers);
  let total = 0;
  return async () => {
    const ms = await timed(() => Promise.all(crew.map((run) => add(run, job, each))));
    total += crew.length * each;
    // With bare messages, only the last to add is sure to have the total by now.
    const counts = await Promise.all(crew.map((run) => run('get', 'counter')));
    check((contender === 'bare' ? Math.max : Math.min)(...counts) === total, `${contender} lost an update`);
    return ms / (crew.length * each);
  };
}

/** The time of a call that finds the lease free, as a click does. */
export async function handling(contender: string): Promise<Sampler> {
  const [, ...crew] = await startCrew(contender, 3);
  const CALLS = 10;
  return async () => {
    const times: number[] = [];
    for (let n = 0; n < CALLS; n++) {
      await pause(150);
      times.push(await timed(() => crew[n % 2]('addPlainly')));
    }
    return times.reduce((sum, ms) => sum + ms) / CALLS;
  };
}

/** Reads the contender's database itself. */
function lastOnDisk(contender: string, keys: number): Promise<unknown> {
  const key = `key${keys - 1}`;
  return contender === 'arkstage' ? savedValue(TAB, key) : get(key, createStore(TAB, 'keyval'));
}

export async function saving(contender: string, keys: number): Promise<Sampler> {
  let value = 0;
  let run: Run;
  if (contender === 'arkstage') {
    const [remote] = await startRunners(await startFreshApp(), 1);
    await remote.write('keys', keys);
    await remote.persistAll();
    run = remote.run as Run;
  } else {
    [run] = await startCrew(contender, 1);
  }
  return async () => {
    const ms = await run('save', keys, ++value);
    check((await lastOnDisk(contender, keys)) === value, `${contender} has not saved`);
    return ms;
  };
}

export async function observing(contender: string, job: string): Promise<Sampler> {
  const worker = new Worker(new URL('./signals.worker.ts', import.meta.url), { type: 'module' });
  const sample = wrap<(contender: string, job: string) => number>(worker);
  return () => sample(contender, job);
}
