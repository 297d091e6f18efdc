import type { App } from 'arkstage/host';
import { startFreshApp } from './crew.ts';
import type { Sampler } from './sharing.ts';
import { timed } from './store.ts';

const STARTS = 10;

/** Gives the milliseconds for one start, and ends the ability again. */
export async function startAndEnd(app: App): Promise<number> {
  const ms = await timed(() => app.startAbility({ abilityName: 'Empty' }));
  await app.abilities().at(-1)?.terminate();
  return ms;
}

async function startAndEndWorker(): Promise<number> {
  const start = performance.now();
  const worker = new Worker(new URL('./empty.worker.ts', import.meta.url), { type: 'module' });
  await new Promise((ready) => worker.addEventListener('message', ready));
  const ms = performance.now() - start;
  worker.terminate();
  return ms;
}

export async function starting(contender: string): Promise<Sampler> {
  const app = contender === 'arkstage' ? await startFreshApp() : undefined;
  return async () => {
    let ms = 0;
    for (let n = 0; n < STARTS; n++) {
      ms += await (app ? startAndEnd(app) : startAndEndWorker());
      // The last worker's teardown is no part of the next start.
      await new Promise((resume) => setTimeout(resume, 30));
    }
    return ms / STARTS;
  };
}
