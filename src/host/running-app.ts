import { Application } from '../core/ability/application.ts';
import type { Configuration } from '../core/ability/configuration.ts';
import { eventPlace } from '../core/ability/protocol.ts';
import type { Want } from '../core/ability/want.ts';
import type { Context } from '../core/context.ts';
import { Signal } from '../core/reactivity/signal.ts';
import { pack } from '../core/values/parcel.ts';
import type { AbilityInstance } from './ability-instance.ts';
import { AbilityManager } from './ability-manager.ts';
import { Membership } from './membership.ts';
import { StageRunner } from './stage-runner.ts';
import { SystemWatcher } from './system-settings.ts';
import type { AbilityHandle, App, AppOptions, AppStatus } from './types.ts';

/** Ties a page's context, its abilities and the browser's settings together. */
export class RunningApp {
  /** The part that the page's code gets. */
  readonly app: App;
  /** Set once `stop` has been called. */
  stopping: Promise<void> | undefined;

  readonly #membership: Membership;
  readonly #system: SystemWatcher;
  readonly #application: Application;
  readonly #manager: AbilityManager;
  readonly #configChanged = new Signal();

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
    const { reporter, replica } = context;
    const { site, platform, connection, finder } = membership;
    this.#membership = membership;
    this.#system = new SystemWatcher(() => this.#followSystem());
    this.#application = new Application(context, this.#system.read(), {
      leads: true,
      relay: (event, args) => this.#relay(event, args),
      configurationChanged: (displayOnly) => {
        this.#configChanged.changed();
        if (!displayOnly) stage.configurationChanged();
      },
    });
    const stage = new StageRunner(options.stage, this.#application, reporter);

    this.#manager = new AbilityManager(options, {
      site,
      platform,
      connect: finder.connect,
      stage,
      reporter,
      connection,
      system: () => this.#system.read(),
      newId: () => replica.ids.name(),
      emitted: (event, args, by) => {
        this.#relay(event, args, by);
        this.#application.events.deliver(event, args);
      },
    });
    membership.abilities = this.#manager.instances;
    this.app = this.#publicFace();
  }

  #publicFace(): App {
    const running = this;
    return {
      get status(): AppStatus {
        return running.#membership.status;
      },
      get config(): Configuration {
        running.#configChanged.track();
        return running.#application.config;
      },
      startAbility: async <T>(want: Want) => (await this.#manager.start(want)).handle as unknown as AbilityHandle<T>,
      abilities: () => this.#manager.handles(),
      setConfiguration: (overrides) => this.#application.override(overrides),
      stop: () => (this.stopping ??= this.#stop()),
    };
  }

  async #stop(): Promise<void> {
    await this.#manager.stop();
    await this.#membership.connection.leave();
    this.#system.stop();
    this.#application.stop();
    this.#membership.end();
  }

  #followSystem(): void {
    const system = this.#system.read();
    this.#application.update(system);
    for (const instance of this.#manager.instances) instance.configure(system);
  }

  #relay(event: string, args: unknown[], except?: AbilityInstance): void {
    // Refuse what cannot cross whether or not any ability is running.
    if (!except) pack([args], eventPlace(event));
    for (const instance of this.#manager.instances) if (instance !== except) instance.emit(event, args);
  }
}
