import type { Configuration } from '../ability/common/configuration.ts';
import { joinApp } from '../ability/common/join-app.ts';
import type { Want } from '../ability/common/want.ts';
import { insidesOf } from '../ability/page/insides.ts';
import { PageAbilities, type PageServices } from '../ability/page/page-abilities.ts';
import { hasSerialAbility, type Manifest } from '../ability/page/surroundings.ts';
import type { AbilityHandle } from '../ability/page/types.ts';
import { type BusinessError, ErrorCode } from '../base/errors.ts';
import type { Context } from '../binding/context.ts';
import { installGate } from '../features/serial/handlers.ts';
import { withTag } from '../observe/keep-as-is.ts';
import type { Connect } from '../protocol/lobby.ts';
import type { HubCaller } from '../protocol/messages.ts';
import { type Claim, erased } from '../protocol/stamp.ts';
import { Signal } from '../signals/signal.ts';
import type { Connection } from '../sync/connection.ts';
import { RetainedData } from './retained-data.ts';
import type { App, AppStatus, DataOptions } from './types.ts';

/** Each refusal of a start is followed by a remedy. So many in a row mean that the remedy keeps killing the hub. */
const MAX_REFUSALS = 10;

/** What an app needs of the page that it runs in. A browser supplies one, and the test kit a simulated one. */
export interface AppHost extends PageServices {
  /** The app sets this once it has joined. */
  abilities: PageAbilities | undefined;
  /** Fetches the code that few starts need. */
  loadUpgrade(): Promise<typeof import('./upgrade.ts')>;
  loadTransfer(): Promise<typeof import('./transfer.ts')>;
  /** The page has left the app, or has failed to join it. */
  end(): void;
}

/** One page's part in an app, from its start to its stop. */
export class RunningApp {
  readonly options: Manifest & DataOptions;
  readonly context: Context;
  readonly host: AppHost;
  readonly connection: Connection;
  /** Resolves with the part that the page's code gets. If it rejects, the page is as it was before. */
  readonly started: Promise<App>;
  /** Set once `stop` has been called, or the data has been erased. */
  stopping: Promise<void> | undefined;
  readonly #retained: RetainedData;
  readonly #statusChanged = new Signal();
  #status = {} as AppStatus;
  #refusals = 0;

  constructor(options: Manifest & DataOptions, context: Context, host: AppHost) {
    this.options = options;
    this.context = context;
    this.host = host;
    this.#retained = context.part(RetainedData);
    // The page joins only once the code for serial handlers has arrived. If it joined first and that fetch then failed,
    // it would hold the profile's data without being part of the app, and an erasure would not reach it.
    let gate: Promise<void> | undefined;
    const connect: Connect = async (...args) => (await Promise.all([host.connect(...args), gate]))[0];
    this.connection = joinApp(context, { platform: host.platform, connect }, this.#claim(), {
      problem: (error) => this.#problem(error),
      statusChanged: (change) => this.#setStatus(change),
      refused: (refusal, hub) => this.#remedy(refusal, hub),
    });
    const introduction = { coversHandlers: false, page: this.connection.context, name: 'The page' };
    if (hasSerialAbility(options)) gate = installGate(context, this.connection, introduction);
    this.started = this.#start();
  }

  async #start(): Promise<App> {
    const { options, context, host, connection } = this;
    try {
      await connection.joined;
      const abilities = new PageAbilities(options, context, host, connection);
      host.abilities = abilities;
      const source = { name: host.site.name, connection, onErased: () => this.#erased(abilities) };
      this.#retained.follow(source, host.platform.ports);
      const app = withTag('App', this.#publicFace(abilities));
      insidesOf.set(app, { context, connection, platform: host.platform, instances: abilities.manager.instances });
      return app;
    } catch (error) {
      connection.close(error as Error);
      this.#end();
      throw error;
    }
  }

  /** Drops retained data that has been erased since, or migrates the hub's data. Any other refusal stands. */
  async #remedy(refusal: BusinessError, hub: HubCaller): Promise<Claim> {
    if (++this.#refusals > MAX_REFUSALS) throw refusal;
    if (refusal.code === ErrorCode.Erased) this.#retained.drop();
    else if (refusal.code === ErrorCode.MigrationFailed) await (await this.host.loadUpgrade()).upgrade(this, hub);
    else throw refusal;
    return this.#claim();
  }

  #claim(): Claim {
    const { profile, version = 1 } = this.options;
    return this.#retained.claimFor(this.host.site.name, Boolean(profile), version);
  }

  #publicFace(abilities: PageAbilities): App {
    const running = this;
    const { host } = this;
    const { application, manager } = abilities;
    return {
      get status(): AppStatus {
        running.#statusChanged.track();
        return running.#status;
      },
      get config(): Configuration {
        return abilities.config;
      },
      startAbility: async <T>(want: Want) => (await manager.start(want)).handle as unknown as AbilityHandle<T>,
      abilities: () => manager.handles(),
      setConfiguration: (overrides) => application.override(overrides),
      stop: () => (this.stopping ??= this.#stop(abilities)),
      erase: () => host.erase(),
      exportData: async () => (await host.loadTransfer()).exportFrom(this),
      importData: async (file) => (await host.loadTransfer()).importInto(this, file),
    };
  }

  #problem(error: BusinessError): void {
    if (error.code === ErrorCode.Outdated) this.#setStatus({ reason: 'outdated' });
    if (error.code === ErrorCode.Erased) this.#retained.erased(this.host.site.name);
    else this.context.reporter.report(error);
  }

  async #stop({ manager }: PageAbilities): Promise<void> {
    await manager.stop();
    await this.connection.leave();
    this.#end();
  }

  /** As on a device, the abilities get no callbacks: whatever they wrote in those would be dropped. */
  #erased({ manager }: PageAbilities): void {
    this.stopping = Promise.resolve();
    this.connection.close(erased());
    for (const instance of manager.instances) instance.end({ how: 'killed', why: "The app's data was erased." });
    manager.stop();
    this.#end();
    this.#setStatus({ reason: 'erased' });
  }

  #end(): void {
    // An erasure may overtake `stop`, and the page may have started again by the time that ends.
    if (this.#status.state === 'stopped') return;
    this.host.abilities?.application.stop();
    this.host.end();
    this.context.connection = undefined;
    this.#setStatus({ state: 'stopped' });
  }

  #setStatus(change: Partial<AppStatus>): void {
    this.#status = { ...this.#status, ...change };
    this.#statusChanged.changed();
  }
}
