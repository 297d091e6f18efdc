import type { AbilityStage } from '../core/ability/common/ability-stage.ts';
import type { Configuration, ConfigurationOverrides } from '../core/ability/common/configuration.ts';
import type { UIAbility } from '../core/ability/common/ui-ability.ts';
import type { Want } from '../core/ability/common/want.ts';
import type { AbilityHandle, LaunchType } from '../core/ability/page/types.ts';
import type { HubMode } from '../core/protocol/lobby.ts';

export interface AbilityOptions {
  /** Makes a new worker for the ability. With Vite: `import worker from './Notes.ts?ability'`. */
  worker: () => Worker;
  /** `singleton` by default. */
  launchType?: LaunchType;
}

export interface AppOptions {
  /** Names the app. Pages of one origin with the same name share their state and their saved data. */
  bundleName: string;
  /** The abilities, by the `abilityName` that a Want uses. */
  abilities: Record<string, AbilityOptions>;
  /** Runs in the page. */
  stage?: new () => AbilityStage;
  /** Where abilities' windows go. Without it they have none, and still get their whole lifecycle. */
  container?: HTMLElement;
  /**
   * Where you serve a copy of `arkstage/hub`. Vite and webpack need none. Under Trusted Types, pass a TrustedScriptURL.
   */
  hubUrl?: string | URL | { toJSON(): string };
}

export interface AppStatus {
  /**
   * The stores work in every state.
   * - `reconnecting`: the hub is being replaced. `synced`, `saved` and transactions wait for it.
   * - `disconnected`: no hub can be had, and `onError` has been told why. Those calls reject.
   */
  readonly state: 'connected' | 'reconnecting' | 'disconnected' | 'stopped';
  /** `memory` while IndexedDB cannot be read, so that nothing is saved. */
  readonly storage: 'disk' | 'memory';
  readonly mode: HubMode;
}

/** The app, as one page sees it. */
export interface App {
  /** `watch` follows this. */
  readonly status: AppStatus;
  /** The browser's settings, with the app's choices on top. `watch` follows this. */
  readonly config: Configuration;
  /** Resolves after the start's lifecycle callbacks. `T` is the ability's class, and gives `remote` its type. */
  startAbility<T = UIAbility>(want: Want): Promise<AbilityHandle<T>>;
  /** This page's abilities whose start has finished, oldest first. `watch` follows this. */
  abilities(): AbilityHandle[];
  /** Chooses the language, colour mode or font scale for the whole app, in every tab, until its last tab closes. */
  setConfiguration(overrides: ConfigurationOverrides): void;
  /** Terminates this page's abilities and leaves the app. Other tabs go on. */
  stop(): Promise<void>;
}
