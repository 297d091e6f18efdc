import { joinApp } from '../core/ability/common/join-app.ts';
import type { AbilityInstance } from '../core/ability/page/ability-instance.ts';
import { type BrowserPlatform, browserPlatform, type Site } from '../core/base/browser-platform.ts';
import { contextLock } from '../core/base/lock-names.ts';
import { warn } from '../core/base/reporter.ts';
import type { Context } from '../core/binding/context.ts';
import { Signal } from '../core/signals/signal.ts';
import type { Connection } from '../core/sync/connection.ts';
import type { ConnectionStatus } from '../core/sync/connection-states.ts';
import { HubFinder } from './hub-finder.ts';
import { followPage } from './page-lifecycle.ts';
import type { AppOptions, AppStatus } from './types.ts';

const NO_LOCKS =
  "Web Locks are missing, as they are on plain HTTP, so the app runs in the weaker mode 'no-locks': " +
  'a tab or hub that crashes is noticed late, and an ability that crashes is not. Use HTTPS or localhost.';

/**
 * A page's part in the app: its connection, its way to the hub, and what has to happen to both as the page comes and
 * goes.
 */
export class Membership {
  readonly site: Site;
  readonly platform: BrowserPlatform;
  readonly finder: HubFinder;
  readonly connection: Connection;
  /** The page's abilities, which come and go with it. */
  abilities: Iterable<AbilityInstance> = [];
  readonly #context: Context;
  readonly #stopFollowing: () => void;
  readonly #statusChanged = new Signal();
  #status = {} as AppStatus;

  constructor(context: Context, site: Site, hubUrl: AppOptions['hubUrl']) {
    const { reporter } = context;
    if (!site.hasWebLocks) warn(NO_LOCKS);
    const platform = browserPlatform(globalThis, site);
    const finder = new HubFinder({ site, hubUrl }, platform);
    const connection = joinApp(context, finder.connect, platform, {
      problem: (error) => reporter.report(error),
      statusChanged: (change) => this.#setStatus(change),
    });
    this.site = site;
    this.platform = platform;
    this.finder = finder;
    this.connection = connection;
    this.#context = context;
    this.#stopFollowing = followPage({
      // A cached page may never return to send its writes again. Another tab can still preempt its hub.
      freezing: (isCached) => (isCached && connection.barriers.hasWritesUnderWay) || finder.handOver(),
      cached: () => {
        for (const each of [connection, ...this.abilities]) each.sleep();
        finder.sleep();
      },
      restored: () => {
        for (const each of [connection, ...this.abilities]) each.wake();
      },
      closing: () => site.hasWebLocks || this.#announceEnd(),
    });
  }

  get status(): AppStatus {
    this.#statusChanged.track();
    return this.#status;
  }

  /** Call once the connection has closed. */
  end(): void {
    this.#stopFollowing();
    this.finder.stop();
    this.platform.close();
    this.#context.connection = undefined;
    this.#setStatus({ state: 'stopped' });
  }

  /** Without Web Locks, nothing is freed by itself. */
  #announceEnd(): void {
    this.platform.locks.revoke(contextLock(this.#context.replica.id));
    for (const ability of this.abilities) ability.revokeLock();
    this.finder.announceEnd();
  }

  #setStatus(change: Partial<ConnectionStatus | AppStatus>): void {
    this.#status = { ...this.#status, ...change };
    this.#statusChanged.changed();
  }
}
