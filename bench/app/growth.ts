/** Workloads with no peer. A sample of each has several figures. */
import { AppStorage, watch } from 'arkstage';
import { startCrew, startFreshApp, startRunners } from './crew.ts';
import { type Item, itemsUpTo, type Shape } from './data.ts';
import { longTasksDuring } from './long-tasks.ts';
import { startAndEnd } from './starting.ts';
import { check, keysUpTo, timed } from './store.ts';

const ignore = (): void => {};

type Figures = () => Promise<Record<string, number>>;

/** The driver's: the bytes on this page's heap, after it has been collected. */
declare function heapBytes(): Promise<number>;

async function heapTakenBy(work: () => unknown): Promise<number> {
  const before = await heapBytes();
  await work();
  return (await heapBytes()) - before;
}

/** The page has one app for each tab, so a sample is taken once. */
export function dataGrowth(shape: Shape, count: number): Figures {
  return async () => {
    // The first time also counts the code that makes it.
    await heapOfPlainData(shape, count);
    const plain = await heapOfPlainData(shape, count);
    const app = await startFreshApp();
    const [writer] = await startRunners(app, 1);
    let write = 0;
    let longTasks: number[] = [];
    const replica = await heapTakenBy(async () => {
      longTasks = await longTasksDuring(async () => {
        write = await writer.write(shape, count);
      });
    });
    const join = await startAndEnd(app);
    const read = replica + (await heapTakenBy(() => check(readAll(shape) === count, 'data is missing')));
    const save = await writer.persistAll();
    return { write, join, save, replica, read, plain, longestTask: Math.max(0, ...longTasks) };
  };
}

/** It is let go of again, or V8 would share its keys with the replica. */
async function heapOfPlainData(shape: Shape, count: number): Promise<number> {
  const kept: unknown[] = [];
  const bytes = await heapTakenBy(() =>
    kept.push(shape === 'keys' ? new Map(keysUpTo(count).map((key) => [key, 0])) : itemsUpTo(count)),
  );
  kept.pop();
  return bytes;
}

function readAll(shape: Shape): number {
  if (shape === 'keys') return [...AppStorage.keys()].filter((key) => AppStorage.get(key) === 0).length;
  return (AppStorage.get('list') as Item[]).filter(({ count }) => count === 0).length;
}

export function abilityGrowth(count: number): Figures {
  return async () => {
    const app = await startFreshApp();
    let runners: Awaited<ReturnType<typeof startRunners>> = [];
    let start = 0;
    const heap = await heapTakenBy(async () => {
      start = await timed(async () => {
        runners = await startRunners(app, count);
      });
    });
    const [writer, ...readers] = runners;
    for (const reader of readers) await reader.run('watchLastKey');
    const write = await timed(() =>
      Promise.all([...readers.map((reader) => reader.run('sawBurst', 30_000)), writer.run('burst', 1, 30_000)]),
    );
    return { start, write, save: await writer.persistAll(), heap };
  };
}

export async function heavyWriting(contender: string): Promise<Figures> {
  const writers = await startCrew(contender, 4);
  let first = 0;
  // A key that the page has never read would cost it less.
  if (contender === 'arkstage') for (const key of keysUpTo(1000)) watch(() => AppStorage.get(key), ignore);
  return async () => {
    const bursts = (): unknown => Promise.all(writers.map((writer) => writer('burst', 1e6 * ++first, 100_000)));
    const tasks = await longTasksDuring(bursts);
    return { longTasks: tasks.length, longestTask: Math.max(0, ...tasks) };
  };
}

export function inspecting(objects: number, isOpen: boolean): Figures {
  return async () => {
    const app = await startFreshApp();
    const writers = await startRunners(app, 3);
    await writers[0].write('objects', objects);
    const { mountInspector } = await import('arkstage/inspector');
    const mount = isOpen ? await timed(() => mountInspector(app, document.querySelector('main') as HTMLElement)) : 0;
    // The task that mounted it is no part of the burst.
    await new Promise((resume) => setTimeout(resume));
    let burst = 0;
    const tasks = await longTasksDuring(async () => {
      burst = await timed(() => Promise.all(writers.map((writer) => writer.addToItems(10_000))));
    });
    return { mount, burst, longTasks: tasks.length, longestTask: Math.max(0, ...tasks) };
  };
}

export async function oneRow(): Promise<Figures> {
  let onFrame: (patches: unknown[]) => void;
  const nextFrame = (): Promise<unknown[]> =>
    new Promise((resolve) => {
      onFrame = resolve;
    });
  const first = nextFrame();
  const app = await startFreshApp((worker) =>
    worker.addEventListener('message', ({ data }) => data[0] === 'arkstage:draw' && onFrame(data[1].patches)),
  );
  const { remote } = await app.startAbility<{ change(index: number): void; takeUnitRuns(): number }>({
    abilityName: 'Rows',
  });
  await first;
  return async () => {
    await remote.takeUnitRuns();
    const frame = nextFrame();
    await remote.change(500);
    return { patches: (await frame).length, unitRuns: await remote.takeUnitRuns() };
  };
}
