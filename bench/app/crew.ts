/** Starts a contender's workers. Where it has replicas, the page holds one too, as it does with arkstage. */
import { type AbilityHandle, type App, startApp } from 'arkstage/host';
import { transfer, wrap } from 'comlink';
import emptyWorker from './Empty.ts?ability';
import type { Run } from './jobs.ts';
import { openPeer } from './peers.ts';
import type Runner from './Runner.ts';
import runnerWorker from './Runner.ts?ability';
import rowsWorker from './rows/Rows.ets?ability';

/** Names this tab's app, channels and database, so that no two tabs share any. */
export const TAB = crypto.randomUUID();

export function startFreshApp(onRowsWorker?: (worker: Worker) => void, hasSerial = false): Promise<App> {
  const rows = (): Worker => {
    const worker = rowsWorker();
    onRowsWorker?.(worker);
    return worker;
  };
  return startApp({
    bundleName: TAB,
    container: onRowsWorker && (document.querySelector('main') as HTMLElement),
    abilities: {
      Runner: { worker: runnerWorker, launchType: 'multiton' },
      ...(hasSerial && { Serial: { worker: runnerWorker, launchType: 'multiton', serial: true } }),
      Empty: { worker: emptyWorker, launchType: 'multiton' },
      Rows: { worker: rows },
    },
  });
}

export async function startRunners(
  app: App,
  count: number,
  abilityName = 'Runner',
): Promise<AbilityHandle<Runner>['remote'][]> {
  const remotes = [];
  while (remotes.length < count) remotes.push((await app.startAbility<Runner>({ abilityName })).remote);
  return remotes;
}

function portFor(peer: string): MessagePort {
  return peer === 'comlink'
    ? new SharedWorker(new URL('./comlink.worker.ts', import.meta.url), { type: 'module', name: TAB }).port
    : new SharedWorker(new URL('./relay.worker.ts', import.meta.url), { type: 'module', name: TAB }).port;
}

export async function startCrew(contender: string, count: number): Promise<Run[]> {
  if (contender === 'arkstage') return (await startRunners(await startFreshApp(), count)).map(({ run }) => run as Run);
  if (contender === 'serial') {
    return (await startRunners(await startFreshApp(undefined, true), count, 'Serial')).map(({ run }) => run as Run);
  }
  const crew: Run[] = [];
  await openPeer(contender, TAB, portFor(contender));
  while (crew.length < count) {
    const worker = new Worker(new URL('./peer.worker.ts', import.meta.url), { type: 'module' });
    const { open, run } = wrap<{ open(...args: unknown[]): void; run: Run }>(worker);
    const port = portFor(contender);
    await open(contender, TAB, transfer(port, [port]));
    crew.push((...args) => run(...args));
  }
  return crew;
}
