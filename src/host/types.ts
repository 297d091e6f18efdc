import type { AbilityStage } from '../core/ability/common/ability-stage.ts';
import type { LaunchType } from '../core/ability/page/types.ts';
import type { DataOptions } from '../core/app/types.ts';

export interface AbilityOptions {
  /** Makes a new worker for the ability. With Vite: `import worker from './Notes.ts?ability'`. */
  worker: () => Worker;
  /** `singleton` by default. */
  launchType?: LaunchType;
}

export interface AppOptions extends DataOptions {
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
