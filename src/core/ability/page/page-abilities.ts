import type { Context } from '../../binding/context.ts';
import { serialize } from '../../binding/serialize.ts';
import { Signal } from '../../signals/signal.ts';
import { Application } from '../common/application.ts';
import { appCopyOf, type Configuration } from '../common/configuration.ts';
import { eventPlace } from '../common/protocol.ts';
import type { AbilityInstance } from './ability-instance.ts';
import { AbilityManager, type ManagerHost } from './ability-manager.ts';
import { StageRunner } from './stage-runner.ts';
import type { Manifest } from './surroundings.ts';

export type PageHost = Pick<ManagerHost, 'site' | 'platform' | 'connection' | 'connect' | 'system' | 'openWindow'>;

/** A page's abilities and their stage, with the configuration and the events that they have in common. */
export class PageAbilities {
  readonly application: Application;
  readonly manager: AbilityManager;
  readonly #host: PageHost;
  readonly #configChanged = new Signal();

  constructor(manifest: Manifest, context: Context, host: PageHost) {
    const { reporter, replica } = context;
    this.#host = host;
    this.application = new Application(context, host.system(), {
      leads: true,
      relay: (event, args) => this.#relay(event, args),
      configurationChanged: (displayOnly) => {
        this.#configChanged.changed();
        if (!displayOnly) stage.configurationChanged();
      },
    });
    const stage = new StageRunner(manifest.stage, this.application, reporter);
    this.manager = new AbilityManager(manifest, {
      ...host,
      stage,
      reporter,
      newId: () => replica.ids.name(),
      emitted: (event, args, by) => {
        this.#relay(event, args, by);
        this.application.events.deliver(event, args);
      },
    });
  }

  get config(): Configuration {
    this.#configChanged.track();
    return appCopyOf(this.application.config);
  }

  followSystem(): void {
    const system = this.#host.system();
    this.application.update(system);
    for (const instance of this.manager.instances) instance.configure(system);
  }

  #relay(event: string, args: unknown[], except?: AbilityInstance): void {
    // Report what cannot cross whether or not any ability is running.
    if (!except) serialize([args], eventPlace(event));
    for (const instance of this.manager.instances) if (instance !== except) instance.emit(event, args);
  }
}
