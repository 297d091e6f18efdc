import type { Reporter } from '../../base/reporter.ts';
import type { LaunchParam } from '../common/ability-constant.ts';
import type { Configuration } from '../common/configuration.ts';
import type { UIAbility } from '../common/ui-ability.ts';
import type { Want } from '../common/want.ts';
import { type AbilityWindow, WindowStageEvent } from '../common/window-stage.ts';

type LifecycleCallback = Extract<keyof UIAbility, `on${string}`>;

/** Calls an ability's callbacks in a device's order. */
export class Lifecycle {
  readonly #ability: UIAbility;
  readonly #window: AbilityWindow;
  readonly #reporter: Reporter;
  #inFront = false;
  #isEnding = false;
  /** Set during the cold start, which a failing callback aborts. Later failures are only reported. */
  #startFailures: unknown[] | undefined;

  constructor(ability: UIAbility, window: AbilityWindow, reporter: Reporter) {
    this.#ability = ability;
    this.#window = window;
    this.#reporter = reporter;
  }

  async create(want: Want, launchParam: LaunchParam): Promise<void> {
    const failures: unknown[] = [];
    this.#startFailures = failures;
    this.#call('onCreate', want, launchParam);
    this.#call('onWindowStageCreate', this.#window.stage);
    this.#window.announce(WindowStageEvent.Shown);
    this.setForeground(true);
    // An async callback is not awaited, but one that threw before its first `await` has failed by now.
    await undefined;
    this.#startFailures = undefined;
    if (failures.length) throw failures[0];
  }

  newWant(want: Want, launchParam: LaunchParam): void {
    this.#ability.lastRequestWant = want;
    this.#call('onNewWant', want, launchParam);
    this.setForeground(true);
  }

  setForeground(inFront: boolean): void {
    if (inFront === this.#inFront || this.#isEnding) return;
    this.#inFront = inFront;
    const side = inFront ? 'Foreground' : 'Background';
    this.#call(`onWill${side}`);
    this.#call(`on${side}`);
    this.#call(`onDid${side}`);
    this.#window.announce(inFront ? WindowStageEvent.Active : WindowStageEvent.Inactive);
  }

  configure(config: Configuration): void {
    if (!this.#isEnding) this.#call('onConfigurationUpdate', config);
  }

  /** Resolves to whether the ability stays. */
  async backPressed(): Promise<boolean> {
    return this.#isEnding || (await this.#call('onBackPressed')) !== false;
  }

  async destroy(): Promise<void> {
    this.setForeground(false);
    this.#isEnding = true;
    this.#window.announce(WindowStageEvent.Hidden);
    this.#call('onWindowStageWillDestroy', this.#window.stage);
    this.#window.destroy();
    this.#call('onWindowStageDestroy');
    await this.#call('onDestroy');
  }

  /** Calls one lifecycle callback. A failure is recorded or reported, so the returned promise never rejects. */
  #call<Name extends LifecycleCallback>(
    name: Name,
    ...args: Parameters<UIAbility[Name]>
  ): Promise<unknown> | undefined {
    if (this.#startFailures?.length) return undefined;
    const fail = (cause: unknown): undefined => {
      if (this.#startFailures) this.#startFailures.push(cause);
      else this.#reporter.reportThrown(name, cause);
    };
    try {
      return Promise.resolve(Reflect.apply(this.#ability[name], this.#ability, args)).catch(fail);
    } catch (cause) {
      return fail(cause);
    }
  }
}
