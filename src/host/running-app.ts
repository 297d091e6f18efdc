import type { Configuration } from '../core/ability/common/configuration.ts';
import type { Want } from '../core/ability/common/want.ts';
import { insidesOf } from '../core/ability/page/insides.ts';
import { PageAbilities } from '../core/ability/page/page-abilities.ts';
import type { AbilityHandle } from '../core/ability/page/types.ts';
import type { Context } from '../core/binding/context.ts';
import { withTag } from '../core/observe/keep-as-is.ts';
import { WindowElement } from './ability-window.ts';
import { Membership } from './membership.ts';
import { SystemWatcher } from './system-settings.ts';
import type { App, AppOptions, AppStatus } from './types.ts';

/** Ties a page's context, its abilities and the browser's settings together. */
export class RunningApp {
  /** The part that the page's code gets. */
  readonly app: App;
  /** Set once `stop` has been called. */
  stopping: Promise<void> | undefined;

  readonly #membership: Membership;
  readonly #system: SystemWatcher;
  readonly #abilities: PageAbilities;

  /** If this rejects, the page is as it was before. */
  static async start(options: AppOptions, context: Context, hasWebLocks = !!navigator.locks): Promise<RunningApp> {
    const membership = new Membership(context, { bundleName: options.bundleName, hasWebLocks }, options.hubUrl);
    try {
      await membership.connection.joined;
      return new RunningApp(options, context, membership);
    } catch (error) {
      membership.connection.close(error as Error);
      membership.end();
      // Where site data is blocked, Web Locks exist and refuse every call.
      if (hasWebLocks && (error as Error).name === 'SecurityError') return RunningApp.start(options, context, false);
      throw error;
    }
  }

  private constructor(options: AppOptions, context: Context, membership: Membership) {
    const { site, platform, connection, finder } = membership;
    const { container } = options;
    this.#membership = membership;
    this.#system = new SystemWatcher(() => this.#abilities.followSystem());
    this.#abilities = new PageAbilities(options, context, {
      site,
      platform,
      connection,
      connect: finder.connect,
      system: () => this.#system.read(),
      openWindow: container && ((instance, events) => new WindowElement(container, instance, events, context.reporter)),
    });
    const { instances } = this.#abilities.manager;
    membership.abilities = instances;
    this.app = withTag('App', this.#publicFace());
    insidesOf.set(this.app, { context, connection, platform, instances });
  }

  #publicFace(): App {
    const running = this;
    const { application, manager } = this.#abilities;
    return {
      get status(): AppStatus {
        return running.#membership.status;
      },
      get config(): Configuration {
        return running.#abilities.config;
      },
      startAbility: async <T>(want: Want) => (await manager.start(want)).handle as unknown as AbilityHandle<T>,
      abilities: () => manager.handles(),
      setConfiguration: (overrides) => application.override(overrides),
      stop: () => (this.stopping ??= this.#stop()),
    };
  }

  async #stop(): Promise<void> {
    await this.#abilities.manager.stop();
    await this.#membership.connection.leave();
    this.#system.stop();
    this.#abilities.application.stop();
    this.#membership.end();
  }
}
