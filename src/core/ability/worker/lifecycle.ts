import type { Reporter } from '../../base/reporter.ts';
import { type LaunchParam, LaunchReason } from '../common/ability-constant.ts';
import type { Configuration } from '../common/configuration.ts';
import type { AbilityLifecycleCallback } from '../common/lifecycle-callback.ts';
import type { UIAbility } from '../common/ui-ability.ts';
import type { Want } from '../common/want.ts';
import { type AbilityWindow, WindowStageEvent } from '../common/window-stage.ts';

type LifecycleCallback = Extract<keyof UIAbility, `on${string}`>;
/** Tells the application's `abilityLifecycle` callbacks. */
type Observe = (step: keyof AbilityLifecycleCallback) => void;

/**
 * Calls an ability's callbacks in a device's order. An ability is in the foreground while it is on top of its page's
 * abilities and its tab is in sight.
 */
export class Lifecycle {
  readonly #ability: UIAbility;
  readonly #window: AbilityWindow;
  readonly #reporter: Reporter;
  readonly #observe: Observe;
  /** False until the first start that brings the ability to the front. */
  #hasWindow = false;
  #isShown = false;
  #isOnTop = false;
  #inFront = false;
  #isEnding = false;
  /** Set during the cold start, which a failing callback aborts. Later failures are only reported. */
  #startFailures: unknown[] | undefined;

  constructor(ability: UIAbility, window: AbilityWindow, reporter: Reporter, observe: Observe) {
    this.#ability = ability;
    this.#window = window;
    this.#reporter = reporter;
    this.#observe = observe;
  }

  async create(want: Want, launchParam: LaunchParam, toFront: boolean): Promise<void> {
    const failures: unknown[] = [];
    this.#startFailures = failures;
    this.#observe('onAbilityWillCreate');
    this.#call('onCreate', want, launchParam);
    this.#observe('onAbilityCreate');
    if (toFront) this.#comeToFront();
    else if (launchParam.launchReason === LaunchReason.CALL) this.#call('onBackground');
    // An async callback is not awaited, but one that threw before its first `await` has failed by now.
    await undefined;
    this.#startFailures = undefined;
    if (failures.length) throw failures[0];
  }

  newWant(want: Want, launchParam: LaunchParam, toFront: boolean): void {
    this.#ability.lastRequestWant = want;
    this.#observe('onWillNewWant');
    this.#call('onNewWant', want, launchParam);
    this.#observe('onNewWant');
    if (toFront) this.#comeToFront();
  }

  setForeground(isOnTop: boolean): void {
    this.#isOnTop = isOnTop;
    this.#changeSide(isOnTop && this.#isShown);
  }

  setShown(isShown: boolean): void {
    if (isShown === this.#isShown || !this.#hasWindow || this.#isEnding) return;
    this.#isShown = isShown;
    if (isShown) this.#window.announce(WindowStageEvent.Shown);
    this.setForeground(this.#isOnTop);
    if (!isShown) this.#window.announce(WindowStageEvent.Hidden);
  }

  configure(config: Configuration): void {
    if (!this.#isEnding) this.#call('onConfigurationUpdate', config);
  }

  /** Resolves to whether the ability stays. */
  async backPressed(): Promise<boolean> {
    return this.#isEnding || (await this.#call('onBackPressed')) !== false;
  }

  /** Resolves to whether the ability stays. */
  async prepareToTerminate(): Promise<boolean> {
    const isAsync = this.#ability.onPrepareToTerminateAsync;
    return !this.#isEnding && (await this.#call(`onPrepareToTerminate${isAsync ? 'Async' : ''}`)) === true;
  }

  async destroy(): Promise<void> {
    this.setShown(false);
    this.#isEnding = true;
    if (this.#hasWindow) {
      this.#observe('onWindowStageWillDestroy');
      this.#call('onWindowStageWillDestroy', this.#window.stage);
      this.#window.destroy();
      this.#call('onWindowStageDestroy');
      this.#observe('onWindowStageDestroy');
    }
    this.#observe('onAbilityWillDestroy');
    const destroying = this.#call('onDestroy');
    this.#observe('onAbilityDestroy');
    await destroying;
  }

  /** A start shows the window even in a hidden tab, since apps count on `onForeground`. The caller then hides it. */
  #comeToFront(): void {
    if (!this.#hasWindow) {
      this.#hasWindow = true;
      this.#observe('onWindowStageWillCreate');
      this.#call('onWindowStageCreate', this.#window.stage);
      this.#observe('onWindowStageCreate');
    }
    this.setForeground(true);
    this.setShown(true);
  }

  #changeSide(inFront: boolean): void {
    if (inFront === this.#inFront || this.#isEnding) return;
    this.#inFront = inFront;
    const side = inFront ? 'Foreground' : 'Background';
    this.#observe(`onAbilityWill${side}`);
    this.#call(`onWill${side}`);
    this.#call(`on${side}`);
    this.#call(`onDid${side}`);
    this.#observe(`onAbility${side}`);
    this.#window.announce(inFront ? WindowStageEvent.Active : WindowStageEvent.Inactive);
    this.#observe(`onWindowStage${inFront ? 'Active' : 'Inactive'}`);
  }

  /** Calls one lifecycle callback. A failure is recorded or reported, so the returned promise never rejects. */
  #call<Name extends LifecycleCallback>(
    name: Name,
    ...args: Parameters<Required<UIAbility>[Name]>
  ): Promise<unknown> | undefined {
    const callback: unknown = this.#ability[name];
    if (this.#startFailures?.length || typeof callback !== 'function') return undefined;
    const fail = (cause: unknown): undefined => {
      if (this.#startFailures) this.#startFailures.push(cause);
      else this.#reporter.reportThrown(name, cause);
    };
    try {
      return Promise.resolve(callback.apply(this.#ability, args)).catch(fail);
    } catch (cause) {
      return fail(cause);
    }
  }
}
