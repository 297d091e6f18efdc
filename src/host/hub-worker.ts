import { hubName, type Site } from '../core/base/browser-platform.ts';
import { type BusinessError, hubUnavailable } from '../core/base/errors.ts';
import type { ClosablePort, Port } from '../core/base/platform.ts';
import { Channel } from '../core/protocol/channel.ts';
import type { Address, Caller, Connect } from '../core/protocol/lobby.ts';
import { startOwnHub, startSharedHub } from './default-hub.ts';
import type { AppOptions } from './types.ts';

export interface HubSource {
  site: Site;
  hubUrl: AppOptions['hubUrl'];
}

/** Rejects the calls to a worker that has been given up. */
export class WorkerDropped extends Error {}

/** A worker that runs the hub's script: the SharedWorker that this build's tabs have in common, or the page's own. */
export class HubWorker {
  readonly isShared: boolean;
  readonly #worker: SharedWorker | Worker;
  readonly #channel: Channel<{ connect: Connect }, never, never>;
  readonly #onError: () => void;

  /** Throws if the browser refuses at once. */
  constructor(source: HubSource, isShared: boolean, onError: () => void) {
    const worker = isShared ? newSharedWorker(source) : newWorker(source);
    this.isShared = isShared;
    this.#worker = worker;
    this.#channel = new Channel(('port' in worker ? worker.port : worker) as Port, {});
    this.#onError = onError;
    worker.addEventListener('error', onError);
  }

  connect(caller: Caller, port: ClosablePort): Promise<Address | undefined> {
    return this.#channel.call('connect', [caller, port], [port as MessagePort]);
  }

  drop(reason: Error = new WorkerDropped('The worker has been given up.')): void {
    this.#channel.close(reason);
    // Chromium keeps a SharedWorker object, with its listeners, for as long as the worker lives.
    this.#worker.removeEventListener('error', this.#onError);
    if ('port' in this.#worker) this.#worker.port.close();
    else this.#worker.terminate();
  }
}

export function hubFailure({ hubUrl }: HubSource, reason = ''): BusinessError {
  return hubUnavailable(
    `The hub${hubUrl ? ` at ${hubUrl}` : ''} could not be started${reason && ` (${reason})`}. ` +
      'Check the Content-Security-Policy, and if your bundler does not emit the hub, ' +
      "serve a copy of 'arkstage/hub' from this origin and pass it as hubUrl.",
  );
}

function newSharedWorker({ site, hubUrl }: HubSource): SharedWorker {
  const name = hubName(site);
  if (!hubUrl) return startSharedHub(name);
  return new SharedWorker(hubUrl as URL, { type: 'module', name, extendedLifetime: true } as WorkerOptions);
}

function newWorker({ site, hubUrl }: HubSource): Worker {
  const name = hubName(site);
  return hubUrl ? new Worker(hubUrl as URL, { type: 'module', name }) : startOwnHub(name);
}
