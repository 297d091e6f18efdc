import type { AbilityStage } from '../core/ability/common/ability-stage.ts';
import type { AbilitySettings } from '../core/ability/page/types.ts';
import type { DataOptions } from '../core/app/types.ts';

export interface AbilityOptions extends AbilitySettings {
  /** Makes a new worker for the ability. With Vite: `import worker from './Notes.ts?ability'`. */
  worker: () => Worker;
}

export interface AppOptions extends DataOptions {
  /** Names the app. Pages of one origin with the same name share their state and their saved data. */
  bundleName: string;
  /** The abilities, by the `abilityName` that a Want uses. */
  abilities: Record<string, AbilityOptions>;
  /**
   * Makes the abilities' handlers run one at a time across all tabs, each on the latest state, so that a plain
   * `count++` in one loses nothing. Off by default.
   */
  serial?: boolean;
  /** Runs in the page. */
  stage?: new () => AbilityStage;
  /** Where abilities' windows go. Without it they have none, and still get their whole lifecycle. */
  container?: HTMLElement;
  /**
   * Where you serve a copy of `arkstage/hub`. Vite and webpack need none. Under Trusted Types, pass a TrustedScriptURL.
   */
  hubUrl?: string | URL | { toJSON(): string };
}
