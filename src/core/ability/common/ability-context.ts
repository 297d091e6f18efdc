import type { Caller } from '../calls/types.ts';
import type { ApplicationContext } from './application.ts';
import type { AsyncCallback } from './async-callback.ts';
import type { Configuration } from './configuration.ts';
import type { ColorMode } from './configuration-constant.ts';
import type { EventHub } from './event-hub.ts';
import type { AbilityResult, Want } from './want.ts';
import type { WindowStage } from './window-stage.ts';

export interface AbilityInfo {
  name: string;
  bundleName: string;
  moduleName: string;
  label: string;
  exported: boolean;
  /** 0 for singleton, 1 for multiton, 2 for specified. */
  launchType: number;
}

export interface HapModuleInfo {
  name: string;
}

/** An ability's way to the rest of the app. Each asynchronous method returns a promise or takes a callback. */
export interface UIAbilityContext {
  /** The current configuration. Each change makes a new object. */
  readonly config: Configuration;
  readonly abilityInfo: AbilityInfo;
  readonly currentHapModuleInfo: HapModuleInfo;
  readonly windowStage: WindowStage;
  /** Its events stay within this ability. The application context has one that reaches the others. */
  readonly eventHub: EventHub;

  /** Starts an ability, or brings its instance to the front. It sees all that this one wrote before the call. */
  startAbility(want: Want, callback: AsyncCallback<void>): void;
  startAbility(want: Want, options: object, callback: AsyncCallback<void>): void;
  startAbility(want: Want, options?: object): Promise<void>;
  /** Starts an ability and waits for it to end. The `resultCode` is -1 if it gives no result. */
  startAbilityForResult(want: Want, callback: AsyncCallback<AbilityResult>): void;
  startAbilityForResult(want: Want, options: object, callback: AsyncCallback<AbilityResult>): void;
  startAbilityForResult(want: Want, options?: object): Promise<AbilityResult>;
  /** Starts an ability in the background, unless it is running, and gives the means to call its `callee`. */
  startAbilityByCall(want: Want): Promise<Caller>;
  /** Ends this ability, with its lifecycle callbacks. */
  terminateSelf(callback: AsyncCallback<void>): void;
  terminateSelf(): Promise<void>;
  /** Ends this ability, and gives the result to the last caller of `startAbilityForResult`. */
  terminateSelfWithResult(result: AbilityResult, callback: AsyncCallback<void>): void;
  terminateSelfWithResult(result: AbilityResult): Promise<void>;
  isTerminating(): boolean;

  /** Chooses light or dark for this ability alone. `COLOR_MODE_NOT_SET` follows the application again. */
  setColorMode(mode: ColorMode): void;
  getApplicationContext(): ApplicationContext;
}
