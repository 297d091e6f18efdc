import type { Callee } from '../calls/types.ts';
import type { LaunchParam } from './ability-constant.ts';
import type { UIAbilityContext } from './ability-context.ts';
import type { Configuration } from './configuration.ts';
import type { Want } from './want.ts';
import type { WindowStage } from './window-stage.ts';

/**
 * An ability. Each instance runs in a Web Worker of its own, and so has its own copy of every module.
 * Extend this, export the class as its module's default, and override the callbacks that you need.
 * The page can call the methods that you add, through the handle's `remote`.
 */
export class UIAbility {
  /** Attached after construction: it is there in `onCreate`, but not in field initialisers. */
  declare context: UIAbilityContext;
  /** The Want that created this instance. */
  declare launchWant: Want;
  /** The Want of the latest start. */
  declare lastRequestWant: Want;
  /** For the launch type `specified`: the key that the AbilityStage gave. */
  declare specifiedId?: string;
  /** Answers the abilities that have used `startAbilityByCall`. Register its methods in `onCreate`. */
  declare callee: Callee;

  /** The first callback. If it, or another of the first start, throws, `startAbility` rejects and the worker ends. */
  onCreate(_want: Want, _launchParam: LaunchParam): void {}

  /** The place to call `loadContent`. */
  onWindowStageCreate(_windowStage: WindowStage): void {}

  /** A start has reused this instance. */
  onNewWant(_want: Want, _launchParam: LaunchParam): void {}

  onWillForeground(): void {}

  /** This has become the ability that was last started or clicked, or its tab is shown again. */
  onForeground(): void {}

  onDidForeground(): void {}

  onWillBackground(): void {}

  /** Another ability has come to the front, the tab is hidden, or this one is ending. It keeps running. */
  onBackground(): void {}

  onDidBackground(): void {}

  /** The language, colour scheme or another setting has changed. `context.config` already has the new values. */
  onConfigurationUpdate(_newConfig: Configuration): void {}

  /**
   * Called when no page has handled a press of the window's Back button. Return true to send the ability to the
   * background, or false to end it.
   */
  onBackPressed(): boolean {
    return true;
  }

  /** Called at a press of the window's Close button. Return true to stay open. */
  onPrepareToTerminate?(): boolean;

  /** If defined, this is called in place of `onPrepareToTerminate`. It has 10 s to answer. */
  onPrepareToTerminateAsync?(): Promise<boolean>;

  onWindowStageWillDestroy(_windowStage: WindowStage): void {}

  onWindowStageDestroy(): void {}

  /** The last callback, and the only one whose promise is awaited. What it writes still reaches the app. */
  onDestroy(): void | Promise<void> {}
}
