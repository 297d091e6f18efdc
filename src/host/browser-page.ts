import type { SystemSettings } from '../core/ability/common/configuration.ts';
import type { PageAbility } from '../core/ability/page/ability-instance.ts';
import type { PageAbilities } from '../core/ability/page/page-abilities.ts';
import type { AppHost } from '../core/app/running-app.ts';
import { type BrowserPlatform, browserPlatform, type Site } from '../core/base/browser-platform.ts';
import { contextLock } from '../core/base/lock-names.ts';
import { fetched } from '../core/base/on-demand.ts';
import { systemRandom } from '../core/base/platform.ts';
import { warn } from '../core/base/reporter.ts';
import type { Context } from '../core/binding/context.ts';
import type { Connect } from '../core/protocol/lobby.ts';
import { eraseSite } from './erase-data.ts';
import { HubFinder } from './hub-finder.ts';
import { followPage } from './page-lifecycle.ts';
import { SystemWatcher } from './system-settings.ts';
import type { AppOptions } from './types.ts';

const NO_LOCKS =
  "Web Locks are missing, as they are on plain HTTP, so the app runs in the weaker mode 'no-locks': " +
  'a tab or hub that crashes is noticed late, and an ability that crashes is not. Use HTTPS or localhost.';

/** Gives an app what it needs of a browser's page, and tells it as that page comes and goes. */
export class BrowserPage implements AppHost {
  readonly site: Site;
  readonly platform: BrowserPlatform;
  readonly connect: Connect;
  readonly erase: AppHost['erase'];
  openWindow: AppHost['openWindow'];
  readonly random = systemRandom;
  abilities: PageAbilities | undefined;
  readonly #context: Context;
  readonly #finder: HubFinder;
  readonly #stopFollowing: () => void;
  #system: SystemWatcher | undefined;

  constructor(context: Context, site: Site, { hubUrl, container }: AppOptions) {
    if (!site.hasWebLocks) warn(NO_LOCKS);
    this.site = site;
    this.platform = browserPlatform(globalThis, site);
    const finder = new HubFinder({ site, hubUrl }, this.platform);
    this.erase = () => eraseSite({ site, hubUrl });
    const windows =
      container &&
      fetched(import('./ability-window.ts')).then(({ WindowElement }) => {
        this.openWindow = (instance, events) => new WindowElement(container, instance, events, context.reporter);
      });
    // The page joins only once the code for windows has arrived. If it joined first and that fetch then failed or
    // stalled, it would hold the profile's data, and neither an erasure nor a change of profile would remove it.
    this.connect = async (...args) => (await Promise.all([finder.connect(...args), windows]))[0];
    this.#context = context;
    this.#finder = finder;
    this.#stopFollowing = followPage({
      freezing: (isCached) => {
        for (const each of this.#instances) each.freezing?.();
        // A cached page may never return to send its writes again. Another tab can still preempt its hub.
        if (!isCached || !context.connection?.barriers.hasWritesUnderWay) finder.handOver();
      },
      cached: () => {
        for (const each of [context.connection, ...this.#instances]) each?.sleep();
        finder.sleep();
      },
      restored: () => {
        for (const each of [context.connection, ...this.#instances]) each?.wake();
      },
      closing: () => site.hasWebLocks || this.#announceEnd(),
    });
  }

  readonly system = (): SystemSettings => {
    this.#system ??= new SystemWatcher(() => this.abilities?.followSystem());
    return this.#system.read();
  };

  loadAppWide(): ReturnType<AppHost['loadAppWide']> {
    return fetched(import('../core/ability/app-wide/app-wide-ability.ts'));
  }

  loadUpgrade(): ReturnType<AppHost['loadUpgrade']> {
    return fetched(import('../core/app/upgrade.ts'));
  }

  loadTransfer(): ReturnType<AppHost['loadTransfer']> {
    return fetched(import('../core/app/transfer.ts'));
  }

  end(): void {
    this.#stopFollowing();
    this.#system?.stop();
    this.#finder.stop();
    this.platform.close();
  }

  get #instances(): Iterable<PageAbility> {
    return this.abilities?.manager.instances ?? [];
  }

  /** Without Web Locks, nothing is freed by itself. */
  #announceEnd(): void {
    this.platform.locks.revoke(contextLock(this.#context.replica.id));
    for (const ability of this.#instances) ability.revokeLock();
    this.#finder.announceEnd();
  }
}
