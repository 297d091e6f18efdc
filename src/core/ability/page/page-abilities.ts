import type { Site } from '../../base/browser-platform.ts';
import type { Platform, Random } from '../../base/platform.ts';
import { ignore } from '../../base/waiting.ts';
import type { Context } from '../../binding/context.ts';
import { serialize } from '../../binding/serialize.ts';
import type { Connect } from '../../protocol/lobby.ts';
import { Signal } from '../../signals/signal.ts';
import type { Connection } from '../../sync/connection.ts';
import type { AbilityStage } from '../common/ability-stage.ts';
import { Application } from '../common/application.ts';
import { appCopyOf, type Configuration, type SystemSettings } from '../common/configuration.ts';
import { eventPlace, type Identity } from '../common/protocol.ts';
import type { StageRunner } from '../common/stage-runner.ts';
import type { AbilityInstance, PageAbility, Start } from './ability-instance.ts';
import { AbilityManager } from './ability-manager.ts';
import type { AbilityWorker, Manifest, PageWindow, WindowEvents } from './surroundings.ts';

export type AppWideClass = new (
  page: PageAbilities,
  newWorker: () => AbilityWorker,
  identity: Identity,
  start: Start,
) => PageAbility;

/** What abilities need of the page that runs them. A browser supplies one, and the test kit a simulated one. */
export interface PageServices {
  site: Site;
  platform: Platform;
  /** Passes an ability's port on to the hub, which a worker cannot reach by itself. */
  connect: Connect;
  readonly random: Random;
  system: () => SystemSettings;
  erase: () => Promise<void>;
  /** Fetches the code for abilities with `scope: 'app'`. */
  loadAppWide(): Promise<{ AppWideAbility: AppWideClass }>;
  /** Without this, abilities have no windows. */
  openWindow?: (instance: AbilityInstance, events: WindowEvents) => PageWindow;
}

/** A page's abilities and their stage, with the configuration and the events that they have in common. */
export class PageAbilities {
  readonly application: Application;
  readonly manager: AbilityManager;
  readonly stage: StageRunner | undefined;
  readonly services: PageServices;
  readonly connection: Connection;
  readonly context: Context;
  readonly #configChanged = new Signal();

  constructor(manifest: Manifest, context: Context, services: PageServices, connection: Connection) {
    this.connection = connection;
    this.services = services;
    this.context = context;
    this.application = new Application(context, services.system(), {
      leads: true,
      relay: (event, args) => this.#relay(event, args),
      erase: () => services.erase(),
      observeAbilities: ignore,
      configurationChanged: (displayOnly) => {
        this.#configChanged.changed();
        if (!displayOnly) this.stage?.configurationChanged();
      },
    });
    this.stage = (manifest.stage as typeof AbilityStage | undefined)?.runnerFor(this.application, context.reporter);
    this.manager = new AbilityManager(manifest, this, context);
  }

  get config(): Configuration {
    this.#configChanged.track();
    return appCopyOf(this.application.config);
  }

  followSystem(): void {
    const system = this.services.system();
    this.application.update(system);
    for (const instance of this.manager.instances) instance.configure(system);
  }

  /** Passes an application event from one ability to the others, and to the page's own listeners. */
  emitFrom(sender: PageAbility, event: string, args: unknown[]): void {
    this.#relay(event, args, sender);
    this.application.events.deliver(event, args);
  }

  /** Passes the steps of one ability's lifecycle on to the others that listen, and to the page's own listeners. */
  stepped(subject: PageAbility, steps: string[], ability: object): void {
    for (const other of this.manager.instances)
      if (other.isObserver && other.context !== subject.context) other.observed(steps, ability);
    for (const step of steps) this.application.notify('abilityLifecycle', step, ability);
  }

  /** An erasure that fails on disk still ends the ability that asked for it, so the page is told too. */
  eraseForAbility(): Promise<void> {
    const erasing = this.services.erase();
    erasing.catch((error) => this.context.reporter.report(error));
    return erasing;
  }

  #relay(event: string, args: unknown[], except?: PageAbility): void {
    // Throw for arguments that cannot be sent even if no ability is running, so that the error does not depend on
    // timing.
    if (!except) serialize([args], eventPlace(event));
    for (const instance of this.manager.instances) if (instance !== except) instance.emit(event, args);
  }
}
