import { Application } from '../core/ability/application.ts';
import type { Configuration } from '../core/ability/configuration.ts';
import { eventPlace } from '../core/ability/protocol.ts';
import type { Want } from '../core/ability/want.ts';
import type { Context } from '../core/context.ts';
import { type Platform, webPlatform } from '../core/platform.ts';
import { Signal } from '../core/reactivity/signal.ts';
import { Connection } from '../core/replica/connection.ts';
import { pack } from '../core/values/parcel.ts';
import type { AbilityInstance } from './ability-instance.ts';
import { AbilityManager } from './ability-manager.ts';
import { openHub } from './hub-worker.ts';
import { StageRunner } from './stage-runner.ts';
import { SystemWatcher } from './system-settings.ts';
import type { AbilityHandle, App, AppOptions, AppStatus } from './types.ts';

interface Joined extends Pick<AppStatus, 'storage'> {
  connection: Connection;
  platform: Platform;
}

/** Ties a page's context, its abilities and the browser's settings together. */
export class RunningApp {
  /** The part that the page's code gets. */
  readonly app: App;
  /** Set once `stop` has been called. */
  stopping: Promise<void> | undefined;

  readonly #context: Context;
  readonly #connection: Connection;
  readonly #system: SystemWatcher;
  readonly #application: Application;
  readonly #manager: AbilityManager;
  readonly #statusChanged = new Signal();
  readonly #configChanged = new Signal();
  #status: AppStatus;

  /** If this rejects, the page is as it was before. */
  static async start(options: AppOptions, context: Context): Promise<RunningApp> {
    const { reporter, replica } = context;
    const platform = webPlatform(navigator.locks);
    let running: RunningApp | undefined;
    const port = openHub(options, (error) => connection.close(error));
    const connection: Connection = new Connection(replica, port, platform, {
      problem: (error) => reporter.report(error),
      lost: (error) => {
        if (running) running.#setStatus({ state: 'disconnected' });
        reporter.report(error);
      },
    });
    context.connection = connection;
    try {
      const { storage } = await connection.joined;
      running = new RunningApp(options, context, { connection, platform, storage });
      return running;
    } catch (error) {
      connection.close(error as Error);
      context.connection = undefined;
      throw error;
    }
  }

  private constructor(options: AppOptions, context: Context, { connection, platform, storage }: Joined) {
    const { reporter, replica } = context;
    this.#context = context;
    this.#connection = connection;
    this.#status = { state: 'connected', storage };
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
      platform,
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
    this.app = this.#publicFace();
  }

  #publicFace(): App {
    const running = this;
    return {
      get status(): AppStatus {
        running.#statusChanged.track();
        return running.#status;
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
    await this.#connection.leave();
    this.#system.stop();
    this.#application.stop();
    this.#context.connection = undefined;
    this.#setStatus({ state: 'stopped' });
  }

  #setStatus(change: Partial<AppStatus>): void {
    this.#status = { ...this.#status, ...change };
    this.#statusChanged.changed();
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
