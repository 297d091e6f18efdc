import type { Reporter } from '../../base/reporter.ts';
import type { HapModuleInfo } from './ability-context.ts';
import type { Application, ApplicationContext } from './application.ts';
import type { Configuration } from './configuration.ts';
import { StageRunner } from './stage-runner.ts';
import type { Want } from './want.ts';

export interface AbilityStageContext {
  readonly config: Configuration;
  readonly currentHapModuleInfo: HapModuleInfo;
  getApplicationContext(): ApplicationContext;
}

/** Runs in the page from before its first ability starts until its last has ended. Pass a subclass to `startApp`. */
export class AbilityStage {
  /** Attached after construction: it is there in `onCreate`, but not in field initialisers. */
  declare context: AbilityStageContext;

  /**
   * The page reaches its runner from here, so that an app without a stage does not ship that.
   * @internal
   */
  static runnerFor(application: Application, reporter: Reporter): StageRunner {
    // biome-ignore lint/complexity/noThisInStatic: it is the app's subclass that has to run.
    return new StageRunner(this, application, reporter);
  }

  onCreate(): void {}

  /**
   * Gives the key of the instance that a start of a `specified` ability is for. A live instance with that key is
   * reused. An empty key always makes a new one.
   */
  onAcceptWant(_want: Want): string {
    return '';
  }

  /** If defined, this is called in place of `onAcceptWant`. */
  onAcceptWantAsync?(want: Want): Promise<string>;

  /** Called once, before the first ability is created. */
  onAboutToCreateAbility?(): void;

  /** If defined, this is called in place of `onAboutToCreateAbility`, and abilities wait for it. */
  onAboutToCreateAbilityAsync?(): Promise<void>;

  onConfigurationUpdate(_newConfig: Configuration): void {}

  onDestroy(): void {}
}
