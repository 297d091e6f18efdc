import { currentContext } from '../binding/current-context.ts';
import { weakly } from '../signals/lifetimes.ts';
import { endlessUpdate, MAX_ROUNDS, Phase, type Update } from '../signals/update-queue.ts';
import { beforeWriteReturns } from '../signals/write-end.ts';
import { MonitoredPath } from './monitored-path.ts';
import { runCallback } from './running-callback.ts';

/** What a monitor's callback is given. The object is reused, so read it before the callback returns. */
export interface IMonitor {
  /** The paths that have changed, in the order in which they were declared. */
  dirty: string[];
  /** The change at `path`, or at the first of `dirty`. Undefined for a wildcard, or a path that is not monitored. */
  value<T>(path?: string): IMonitorValue<T> | undefined;
}

export interface IMonitorValue<T> {
  before: T;
  now: T;
  path: string;
}

/** What `UIUtils.addMonitor` calls. */
export type MonitorCallback = (monitor: IMonitor) => void;

/**
 * 'plain' is @Monitor without options: when any path is notified it reads them all, and ignores those that lead
 * nowhere. 'async' reads only the notified paths, in the update pass. 'sync' does the same inside the write.
 */
export type MonitorMode = 'plain' | 'async' | 'sync';

/** Calls one callback of one object when the values at some paths have changed. */
export class PathMonitor implements Update {
  readonly phase: Phase;
  readonly mode: MonitorMode;
  isQueued = false;
  readonly paths = new Map<string, MonitoredPath>();
  readonly #owner: object;
  readonly #callback: MonitorCallback;
  readonly #context = currentContext();
  readonly #onStale = weakly(this, PathMonitor.#schedule);
  readonly #report: IMonitor = { dirty: [], value: (path) => this.#valueAt(path) };
  /** The changes for the running callback. Its writes may call it again, so `#react` saves and restores them. */
  #changes: Map<string, IMonitorValue<unknown>> | undefined;
  #depth = 0;

  static #schedule(monitor: PathMonitor): void {
    if (monitor.mode === 'sync') beforeWriteReturns(() => monitor.#react());
    else monitor.#context.updates.add(monitor);
  }

  constructor(owner: object, callback: MonitorCallback, mode: MonitorMode) {
    this.phase = mode === 'plain' ? Phase.PlainMonitor : Phase.Monitor;
    this.mode = mode;
    this.#owner = owner;
    this.#callback = callback;
  }

  /** Starts monitoring a path. Its current value is the first `before`. */
  add(path: string): void {
    const added = new MonitoredPath(this.#owner, path, this.#onStale);
    this.paths.set(path, added);
    this.#update(added);
  }

  remove(path: string): boolean {
    this.paths.get(path)?.stop();
    return this.paths.delete(path);
  }

  stop(): void {
    for (const path of this.paths.keys()) this.remove(path);
  }

  run(): void {
    this.#context.reporter.guard(`The monitor ${this.#callback.name}`, () => this.#react());
  }

  postpone(): void {
    for (const path of this.paths.values()) path.listenAgain();
  }

  #react(): unknown {
    const paths = [...this.paths.values()];
    const stale = paths.filter((path) => path.isStale());
    const changed = (this.mode === 'plain' && stale.length ? paths : stale).filter((path) => this.#update(path));
    if (!changed.length) return;
    const outer = [this.#report.dirty, this.#changes] as const;
    this.#report.dirty = changed.map(({ path }) => path);
    const named = changed.filter(({ isWildcard }) => !isWildcard);
    this.#changes = new Map(named.map(({ path, before, now }) => [path, { before, now, path }]));
    try {
      if (++this.#depth > MAX_ROUNDS) throw endlessUpdate();
      return runCallback('monitor', () => this.#callback.call(this.#owner, this.#report));
    } finally {
      this.#depth--;
      [this.#report.dirty, this.#changes] = outer;
    }
  }

  /** A getter that throws on one path must not keep the others from being read. */
  #update(path: MonitoredPath): boolean {
    try {
      return path.update(this.mode === 'plain');
    } catch (error) {
      this.#context.reporter.reportThrown(`Reading the monitored path ${JSON.stringify(path.path)}`, error);
      return false;
    }
  }

  #valueAt<T>(path = this.#report.dirty[0]): IMonitorValue<T> | undefined {
    const found = this.paths.get(path);
    const unchanged = found && !found.isWildcard ? { before: found.now, now: found.now, path } : undefined;
    return (this.#changes?.get(path) ?? unchanged) as IMonitorValue<T> | undefined;
  }
}
