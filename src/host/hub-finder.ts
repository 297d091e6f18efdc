import { appStopped, messageOf } from '../core/base/errors.ts';
import { epochLock } from '../core/base/lock-names.ts';
import type { Cancel, Platform } from '../core/base/platform.ts';
import { within } from '../core/base/waiting.ts';
import { livenessTimeoutOf } from '../core/hub/election/liveness-timeout.ts';
import type { Connect } from '../core/protocol/lobby.ts';
import { type HubSource, HubWorker, hubFailure, WorkerDropped } from './hub-worker.ts';

/**
 * A SharedWorker that is just dying takes a connection and never answers. Connecting again costs little, so it is done
 * soon. After so many failures in a row, the page starts a worker of its own.
 */
const SHARED_TRIES = 5;
const FIRST_SHARED_WAIT_MS = 400;
const FIRST_OWN_WAIT_MS = 15_000;

/** Keeps a worker at hand through which the page and its abilities reach the hub. */
export class HubFinder {
  readonly #source: HubSource;
  readonly #platform: Platform;
  #worker: HubWorker | undefined;
  /** Set while that worker is itself the hub. */
  #epoch: { name: string; stopWatching: Cancel } | undefined;
  #sharedFailures = 0;
  #ownWaitMs = FIRST_OWN_WAIT_MS;
  #isStopped = false;

  constructor(source: HubSource, platform: Platform) {
    this.#source = source;
    this.#platform = platform;
  }

  readonly connect: Connect = async (caller, port) => {
    if (this.#isStopped) throw appStopped();
    this.#worker ??= this.#start();
    const worker = this.#worker;
    const { clock } = this.#platform;
    const ms = worker.isShared ? FIRST_SHARED_WAIT_MS * 2 ** this.#sharedFailures : this.#ownWaitMs;
    try {
      const connecting = worker.connect(caller, port);
      let address = await within(clock, ms, connecting);
      // The page's own worker may be a busy hub, or waiting for one.
      if (!address && !worker.isShared) {
        address = await within(clock, await livenessTimeoutOf(this.#platform), connecting);
      }
      if (!address) return void this.#failed(worker);
      if (worker.isShared) this.#sharedFailures = 0;
      if (address.broadcast === undefined) this.#watch(address.term);
      return address;
    } catch (error) {
      if (!(error instanceof WorkerDropped)) throw error;
    }
  };

  /** For a page that is about to stand still. Its own worker would too, and so has to make way for another tab's. */
  handOver(): void {
    if (!this.#worker?.isShared) this.#drop();
  }

  /** For the back/forward cache. If the page's own worker is the hub, that may have last writes to pass on. */
  sleep(): void {
    if (!this.#epoch || this.#worker?.isShared) this.#drop();
  }

  stop(): void {
    this.#isStopped = true;
    this.#drop();
  }

  /** Without Web Locks, nobody would notice that the page's own worker has gone with it. */
  announceEnd(): void {
    const isUnnoticed = !this.#source.site.hasWebLocks && !this.#worker?.isShared;
    if (this.#epoch && isUnnoticed) this.#platform.locks.revoke(epochLock(this.#epoch.name));
  }

  #start(): HubWorker {
    const isShared = typeof SharedWorker === 'function' && this.#sharedFailures < SHARED_TRIES;
    try {
      const worker: HubWorker = new HubWorker(this.#source, isShared, () => {
        if (isShared) this.#failed(worker);
        else if (this.#worker === worker) this.#drop(hubFailure(this.#source));
      });
      return worker;
    } catch (error) {
      this.#sharedFailures = isShared ? SHARED_TRIES : 0;
      if (isShared) return this.#start();
      throw hubFailure(this.#source, messageOf(error));
    }
  }

  #failed(worker: HubWorker): void {
    if (this.#worker !== worker) return;
    const failures = this.#sharedFailures;
    this.#drop();
    if (worker.isShared) this.#sharedFailures = failures + 1;
    else this.#ownWaitMs *= 2;
  }

  /** The end of its epoch is the only sign that a worker has died. */
  #watch(epoch: string): void {
    if (this.#epoch?.name === epoch) return;
    this.#epoch?.stopWatching();
    this.#epoch = { name: epoch, stopWatching: this.#platform.locks.onceFree(epochLock(epoch), () => this.#drop()) };
  }

  #drop(reason?: Error): void {
    this.#epoch?.stopWatching();
    this.#worker?.drop(reason);
    this.announceEnd();
    this.#worker = this.#epoch = undefined;
    this.#sharedFailures = 0;
  }
}
