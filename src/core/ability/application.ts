import type { Context } from '../context.ts';
import { badArgument, checkObject } from '../errors.ts';
import {
  type Configuration,
  type ConfigurationOverrides,
  checkOverrides,
  configurationOf,
  environmentValuesOf,
  isSameConfiguration,
  type Settings,
} from './configuration.ts';
import type { ColorMode } from './configuration-constant.ts';
import { Emitter, type EventHub } from './event-hub.ts';

export interface EnvironmentCallback {
  onConfigurationUpdated?(config: Configuration): void;
  /** Never called: browsers do not report memory pressure. */
  onMemoryLevel?(level: number): void;
}

/** What all the abilities of one page, and their AbilityStage, have in common. */
export interface ApplicationContext {
  /** Its events reach every ability of the page. Other abilities get copies of the arguments. */
  readonly eventHub: EventHub;
  /** Chooses light or dark for the whole page. `COLOR_MODE_NOT_SET` follows the system again. */
  setColorMode(mode: ColorMode): void;
  setLanguage(tag: string): void;
  setFontSizeScale(scale: number): void;
  /** Listens for changes of configuration. Returns the id for `off`. */
  on(type: 'environment', callback: EnvironmentCallback): number;
  off(type: 'environment', callbackId: number): Promise<void>;
}

/** How a context's part of the application reaches the rest. */
export interface ApplicationLink {
  /** True in the page, which has the last word on the settings. */
  leads: boolean;
  /** Resolves once `update` has been called with settings that include the overrides. */
  override(overrides: ConfigurationOverrides): Promise<void>;
  relay(event: string, args: unknown[]): void;
  configurationChanged(): void;
}

/** One context's part of the application: its configuration and its events. */
export class Application {
  readonly events: Emitter;
  readonly context: ApplicationContext;
  config: Required<Configuration>;

  readonly #owner: Context;
  readonly #link: ApplicationLink;
  readonly #callbacks = new Map<number, EnvironmentCallback>();
  /** Overrides made here that the page has not confirmed yet. They show at once. */
  readonly #unconfirmed = new Set<ConfigurationOverrides>();
  #settings: Settings;
  #lastCallbackId = 0;

  constructor(owner: Context, settings: Settings, link: ApplicationLink) {
    this.#owner = owner;
    this.#settings = settings;
    this.#link = link;
    this.events = new Emitter(owner.reporter, link.relay);
    this.config = configurationOf(settings);
    this.#followInEnvironment(new Map());
    this.context = {
      eventHub: this.events,
      setColorMode: (colorMode) => this.override({ colorMode }),
      setLanguage: (language) => this.override({ language }),
      setFontSizeScale: (fontSizeScale) => this.override({ fontSizeScale }),
      on: (type, callback) => {
        checkType(type);
        checkObject(callback, 'An environment callback', '{ onConfigurationUpdated(config) {} }');
        this.#callbacks.set(++this.#lastCallbackId, callback);
        return this.#lastCallbackId;
      },
      off: (type, callbackId) => {
        checkType(type);
        this.#callbacks.delete(callbackId);
        return Promise.resolve();
      },
    };
  }

  update(settings: Settings): void {
    this.#settings = settings;
    const overrides = Object.assign({}, settings.overrides, ...this.#unconfirmed);
    const config = configurationOf({ ...settings, overrides });
    const changed = !isSameConfiguration(config, this.config);
    if (changed) this.config = config;
    this.#followInEnvironment(this.#owner.systemValues);
    if (changed) Promise.resolve().then(() => this.#announce(config));
  }

  override(chosen: ConfigurationOverrides): void {
    const overrides = checkOverrides(chosen);
    this.#unconfirmed.add(overrides);
    this.update(this.#settings);
    this.#link.override(overrides).then(
      () => {
        this.#unconfirmed.delete(overrides);
        this.update(this.#settings);
      },
      // The page is gone, and this context is about to be.
      () => {},
    );
  }

  #announce(config: Configuration): void {
    // A newer one has an announcement of its own on the way.
    if (config !== this.config) return;
    this.#link.configurationChanged();
    for (const callback of [...this.#callbacks.values()]) {
      this.#owner.reporter.guard('onConfigurationUpdated', () => callback.onConfigurationUpdated?.(config));
    }
  }

  #followInEnvironment(before: ReadonlyMap<string, unknown>): void {
    const { appStorage } = this.#owner;
    const now = environmentValuesOf(this.config, this.#settings.system.textDirection);
    this.#owner.systemValues = now;
    for (const key of appStorage.pinnedKeys('environment')) {
      if (!now.has(key) || now.get(key) === before.get(key)) continue;
      // An ability steps in only for a key that the page missed, because it was created while the setting changed.
      if (this.#link.leads || (before.has(key) && appStorage.get(key) === before.get(key)))
        appStorage.set(key, now.get(key));
    }
  }
}

function checkType(type: string): void {
  if (type !== 'environment') throw badArgument('The event type', "'environment'", type);
}
