import { BusinessError, ErrorCode } from '../../base/errors.ts';
import type { Reporter } from '../../base/reporter.ts';
import { keepAsIs } from '../../observe/keep-as-is.ts';
import type { ApplicationContext } from './application.ts';
import { type AsyncCallback, toCallbackOrPromise } from './async-callback.ts';
import { appCopyOf, type Configuration, checkColorMode } from './configuration.ts';
import type { ColorMode } from './configuration-constant.ts';
import { Emitter, type EventHub } from './event-hub.ts';
import { type AbilityResult, checkResult, checkWant, MODULE_NAME, type Want } from './want.ts';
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

/** What a UIAbilityContext calls on. `worker/running-ability.ts` implements it. */
export interface AbilityControls {
  readonly info: AbilityInfo;
  readonly config: Configuration;
  readonly windowStage: WindowStage;
  readonly applicationContext: ApplicationContext;
  readonly phase: 'running' | 'terminating' | 'ended';
  start(want: Want): Promise<void>;
  startForResult(want: Want): Promise<AbilityResult>;
  terminate(result?: AbilityResult): void;
  setColorMode(mode: ColorMode): void;
}

export function createAbilityContext(ability: AbilityControls, reporter: Reporter): UIAbilityContext {
  /** A wrong argument throws at once; every other failure goes to the promise or the callback. */
  function attempt<T>(args: unknown[], work: () => Promise<T>): Promise<T> | undefined {
    const gone = (): Error =>
      new BusinessError(ErrorCode.AbilityGone, 'This ability has ended, and its context with it.');
    const outcome = new Promise<T>((resolve, reject) => (ability.phase === 'ended' ? reject(gone()) : resolve(work())));
    return toCallbackOrPromise(reporter, args, outcome);
  }

  return keepAsIs('UIAbilityContext', {
    get config() {
      return appCopyOf(ability.config);
    },
    abilityInfo: ability.info,
    currentHapModuleInfo: { name: MODULE_NAME },
    windowStage: ability.windowStage,
    eventHub: new Emitter(reporter),
    startAbility(want: Want, ...rest: unknown[]) {
      checkWant(want);
      return attempt(rest, () => ability.start(want));
    },
    startAbilityForResult(want: Want, ...rest: unknown[]) {
      checkWant(want);
      return attempt(rest, () => ability.startForResult(want));
    },
    terminateSelf: (...args: unknown[]) => attempt(args, async () => ability.terminate()),
    terminateSelfWithResult(result: AbilityResult, ...rest: unknown[]) {
      checkResult(result);
      return attempt(rest, async () => ability.terminate(result));
    },
    isTerminating: () => ability.phase !== 'running',
    setColorMode(mode: ColorMode) {
      checkColorMode(mode);
      ability.setColorMode(mode);
    },
    getApplicationContext: () => ability.applicationContext,
  } as UIAbilityContext);
}
