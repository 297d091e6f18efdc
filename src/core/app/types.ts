import type { Configuration, ConfigurationOverrides } from '../ability/common/configuration.ts';
import type { UIAbility } from '../ability/common/ui-ability.ts';
import type { Want } from '../ability/common/want.ts';
import type { AbilityHandle } from '../ability/page/types.ts';
import type { HubMode } from '../protocol/lobby.ts';

/** Which data a page works on. */
export interface DataOptions {
  /** Names a separate set of all the app's data, such as one account's. Profiles share nothing. */
  profile?: string | undefined;
  /** The version of the data's shape, 1 by default. Raise it with each build whose data an older one cannot use. */
  version?: number | undefined;
  /**
   * Step `n` takes the data of version `n - 1` to version `n`, with the ordinary stores. It has to be synchronous, and
   * may run more than once, but takes effect once. No step runs if nothing is saved.
   */
  migrations?: Record<number, () => void> | undefined;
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
  /**
   * - `erased`: the app is `stopped`, because some tab has erased its data.
   * - `outdated`: the page is `disconnected`, because a newer version has migrated the data. Reload it.
   */
  readonly reason?: 'erased' | 'outdated' | undefined;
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
  /**
   * Removes all of the profile's state, in memory and on disk, and stops the app in every tab. Abilities are killed.
   * Handles and objects from before can no longer be used, and `startApp` begins from nothing.
   */
  erase(): Promise<void>;
  /** A file with all of the profile's saved data, whether or not its keys have been opened. */
  exportData(): Promise<Blob>;
  /** Replaces the saved data with that of an export, in every tab. If the file is refused, nothing changes. */
  importData(file: Blob): Promise<void>;
}
