import { badArgument, checkObject } from '../../base/errors.ts';
import type { Context } from '../../binding/context.ts';
import { resumed } from '../../features/serial/handlers.ts';
import { keepAsIs } from '../../observe/keep-as-is.ts';
import { Observer } from '../../signals/signal.ts';
import { beforeWriteReturns } from '../../signals/write-end.ts';
import { EnvironmentState } from '../../stores/v1/environment-state.ts';
import { SharedStore } from '../../stores/v1/shared-store.ts';
import { type AsyncCallback, toCallbackOrPromise } from './async-callback.ts';
import {
  appCopyOf,
  type Configuration,
  type ConfigurationOverrides,
  changedSettings,
  checkOverrides,
  configurationOf,
  environmentValuesOf,
  type SystemSettings,
} from './configuration.ts';
import type { ColorMode } from './configuration-constant.ts';
import { Emitter, type EventHub } from './event-hub.ts';
import type { AbilityLifecycleCallback } from './lifecycle-callback.ts';

export interface EnvironmentCallback {
  onConfigurationUpdated?(config: Configuration): void;
  /** Never called: browsers do not report memory pressure. */
  onMemoryLevel?(level: number): void;
}

/** Hears when the tab is hidden, and when it is shown again. */
export interface ApplicationStateChangeCallback {
  onApplicationForeground?(): void;
  onApplicationBackground?(): void;
}

/** What all the abilities of one page, and their AbilityStage, have in common. */
export interface ApplicationContext {
  /**
   * Its events reach every ability of the page. Other abilities get copies of the arguments. If one cannot cross, only
   * the sender's own listeners get the event, and `onError` is told.
   */
  readonly eventHub: EventHub;
  /** Chooses light or dark for the whole app, in every tab. `COLOR_MODE_NOT_SET` follows the system again. */
  setColorMode(mode: ColorMode): void;
  setLanguage(tag: string): void;
  setFontSizeScale(scale: number): void;
  /** Listens for changes of configuration. Returns the id for `off`. */
  on(type: 'environment', callback: EnvironmentCallback): number;
  /** Listens to the lifecycles of the page's abilities. Returns the id for `off`. */
  on(type: 'abilityLifecycle', callback: AbilityLifecycleCallback): number;
  on(type: 'applicationStateChange', callback: ApplicationStateChangeCallback): void;
  off(type: 'environment' | 'abilityLifecycle', callbackId: number): Promise<void>;
  off(type: 'environment' | 'abilityLifecycle', callbackId: number, callback: AsyncCallback<void>): void;
  /** Without a callback, removes all of this context's. */
  off(type: 'applicationStateChange', callback?: ApplicationStateChangeCallback): void;
  /** Does what `app.erase()` does. That ends every ability, so one that calls this hears only of some failures. */
  clearUpApplicationData(): Promise<void>;
  clearUpApplicationData(callback: AsyncCallback<void>): void;
}

/** How an Application reaches the rest of the app. The page and an ability's worker each supply their own. */
export interface ApplicationLink {
  /** True in a page, which keeps Environment's keys up to date. */
  leads: boolean;
  relay(event: string, args: unknown[]): void;
  erase(): Promise<void>;
  /** Asks to be told of other abilities' lifecycles. */
  observeAbilities(): void;
  /**
   * `displayOnly` is true if only display settings changed. Abilities are told of those, but the AbilityStage is not.
   */
  configurationChanged(displayOnly: boolean): void;
}

const EVENT_TYPES = ['environment', 'abilityLifecycle', 'applicationStateChange'] as const;
type EventType = (typeof EVENT_TYPES)[number];

const DISPLAY_SETTINGS: readonly (keyof Configuration)[] = ['direction', 'screenDensity', 'displayId'];

/** One context's part of the application: its configuration and its events. */
export class Application {
  readonly events: Emitter;
  readonly context: ApplicationContext;
  config: Required<Configuration>;

  readonly #owner: Context;
  readonly #link: ApplicationLink;
  readonly #callbacks = new Map<number, [EventType, object]>();
  readonly #overrides: Observer = new Observer(() =>
    beforeWriteReturns(() => this.#overrides.stopped || this.update(this.#system)),
  );
  #system: SystemSettings;
  #announced: Configuration;
  #lastCallbackId = 0;

  constructor(owner: Context, system: SystemSettings, link: ApplicationLink) {
    this.#owner = owner;
    this.#system = system;
    this.#link = link;
    this.events = new Emitter(owner.reporter, link.relay);
    this.config = this.#announced = this.#compute();
    this.#followInEnvironment(false);
    this.context = keepAsIs<ApplicationContext>('ApplicationContext', {
      eventHub: this.events,
      setColorMode: (colorMode) => this.override({ colorMode }),
      setLanguage: (language) => this.override({ language }),
      setFontSizeScale: (fontSizeScale) => this.override({ fontSizeScale }),
      on: (type: EventType, callback: object) => {
        checkType(type);
        checkObject(callback, `The callback for ${type}`, '{ on…() {} }');
        if (type === 'abilityLifecycle') link.observeAbilities();
        this.#callbacks.set(++this.#lastCallbackId, [type, callback]);
        return this.#lastCallbackId;
      },
      off: (type: EventType, which?: number | object, ...rest: unknown[]) => {
        checkType(type);
        const removesAll = type === 'applicationStateChange' && !which;
        for (const [id, [itsType, callback]] of this.#callbacks) {
          if (itsType === type && (removesAll || which === id || which === callback)) this.#callbacks.delete(id);
        }
        return toCallbackOrPromise(owner, rest, Promise.resolve()) as Promise<void>;
      },
      clearUpApplicationData: (...args: unknown[]) => toCallbackOrPromise(owner, args, link.erase()) as Promise<void>,
    });
  }

  get isHidden(): boolean | undefined {
    return this.#system.isHidden;
  }

  update(system: SystemSettings): void {
    const wasHidden = this.isHidden;
    this.#system = system;
    const config = this.#compute();
    if (changedSettings(this.config, config).length) {
      this.config = config;
      resumed(this.#owner, Promise.resolve()).then(() => this.#announce());
    }
    this.#followInEnvironment(this.#link.leads);
    if (wasHidden === system.isHidden) return;
    this.notify('applicationStateChange', system.isHidden ? 'onApplicationBackground' : 'onApplicationForeground');
  }

  /** Calls that method of each callback of that type which has it. */
  notify(type: EventType, method: string, ...args: unknown[]): void {
    for (const [itsType, callback] of [...this.#callbacks.values()]) {
      if (itsType === type)
        this.#owner.reporter.guard(method, () => Reflect.get(callback, method)?.apply(callback, args));
    }
  }

  override(overrides: ConfigurationOverrides): void {
    checkOverrides(overrides);
    for (const [name, value] of Object.entries(overrides)) this.#owner.part(EnvironmentState).writeSetting(name, value);
  }

  stop(): void {
    this.#overrides.stop();
  }

  #compute(): Required<Configuration> {
    return configurationOf(
      this.#system,
      this.#overrides.track(() => this.#owner.part(EnvironmentState).readSettings()),
    );
  }

  #announce(): void {
    const { config } = this;
    const changed = changedSettings(this.#announced, config);
    this.#announced = config;
    if (!changed.length) return;
    const displayOnly = changed.every((name) => DISPLAY_SETTINGS.includes(name));
    this.#link.configurationChanged(displayOnly);
    if (!displayOnly) this.notify('environment', 'onConfigurationUpdated', appCopyOf(config));
  }

  /**
   * Writes changed settings to Environment's keys in AppStorage. Unless `leads` is set, a key is written only if it
   * still holds this context's previous value. That prevents two bugs: an ability with older settings overwriting its
   * page's, and a page that has just joined undoing what others wrote or saved.
   */
  #followInEnvironment(leads: boolean): void {
    const [appStorage, environment] = [this.#owner.part(SharedStore), this.#owner.part(EnvironmentState)];
    const before = environment.systemValues;
    const now = environmentValuesOf(this.config, this.#system.textDirection);
    environment.systemValues = now;
    for (const key of appStorage.environmentKeys.keys()) {
      if (!now.has(key) || now.get(key) === before.get(key)) continue;
      const isOutOfDate = leads || (before.has(key) && appStorage.get(key) === before.get(key));
      if (isOutOfDate) appStorage.set(key, now.get(key));
    }
  }
}

function checkType(type: EventType): void {
  if (!EVENT_TYPES.includes(type)) throw badArgument('The event type', `one of ${EVENT_TYPES.join(', ')}`, type);
}
