import { BusinessError, ErrorCode } from '../../base/errors.ts';
import type { Context } from '../../binding/context.ts';
import { resumed } from '../../features/serial/handlers.ts';
import { keepInContext } from '../../observe/context-bound.ts';
import { SharedStore } from '../../stores/v1/shared-store.ts';
import { CALLEE, type CalleeCallback, type Item } from '../calls/types.ts';
import type { LaunchParam } from '../common/ability-constant.ts';
import type { AbilityInfo, UIAbilityContext } from '../common/ability-context.ts';
import { Application } from '../common/application.ts';
import type { CausalChannel } from '../common/causal-channel.ts';
import {
  appCopyOf,
  type Configuration,
  changedSettings,
  chosenColorMode,
  type SystemSettings,
} from '../common/configuration.ts';
import type { ColorMode } from '../common/configuration-constant.ts';
import { warnOfNeverCalled } from '../common/never-called.ts';
import { eventPlace, type Identity, type PageCalls, type ToAbility, type ToPage } from '../common/protocol.ts';
import { UIAbility } from '../common/ui-ability.ts';
import type { AbilityResult, Want } from '../common/want.ts';
import { type ContentHost, OwnAbility } from '../common/window-content.ts';
import { AbilityWindow } from '../common/window-stage.ts';
import { callerCode, createCallee } from './callee.ts';
import { createAbilityContext } from './create-context.ts';
import { Lifecycle } from './lifecycle.ts';

const NEVER_CALLED =
  'onSaveState onSaveStateAsync onContinue onWindowStageRestore onShare onDump onCollaborate onMemoryLevel';

export type PageChannel = CausalChannel<PageCalls, ToAbility, ToPage>;

/** One ability instance, inside its worker. */
export class RunningAbility implements ContentHost {
  readonly info: AbilityInfo;
  readonly application: Application;
  readonly window: AbilityWindow;
  readonly context: UIAbilityContext;
  phase: 'running' | 'terminating' | 'ended' = 'running';
  lifecycle: Lifecycle | undefined;

  readonly #owner: Context;
  readonly #page: PageChannel;
  readonly #identity: Identity;
  readonly #calleeMethods = new Map<string, CalleeCallback>();
  /** The steps of the lifecycle that the page has yet to be told of. */
  readonly #steps: string[] = [];
  #instance: UIAbility | undefined;
  #colorMode: ColorMode | undefined;
  #config: Configuration;
  #announced: Configuration;

  constructor(owner: Context, page: PageChannel, identity: Identity, system: SystemSettings) {
    this.info = identity.info;
    this.#owner = owner;
    this.#page = page;
    this.#identity = identity;
    this.window = new AbilityWindow(owner, () => this.context);
    this.application = new Application(owner, system, {
      leads: false,
      relay: (event, args) => void page.call('emit', [event, args], eventPlace(event)),
      erase: () => page.call('erase', []),
      observeAbilities: () => void page.call('observe', []),
      configurationChanged: () => this.#announceConfiguration(),
    });
    this.#config = this.#announced = this.application.config;
    this.context = createAbilityContext(this, page, owner);
    owner.part(OwnAbility).ability = this;
  }

  get config(): Configuration {
    const { config } = this.application;
    const wanted = { ...config, colorMode: this.#colorMode ?? config.colorMode };
    if (changedSettings(this.#config, wanted).length) this.#config = wanted;
    return this.#config;
  }

  create(Ability: new () => UIAbility, want: Want, launchParam: LaunchParam, toFront: boolean): Promise<void> {
    const instance = Object.assign(keepInContext(new Ability()), {
      context: this.context,
      launchWant: want,
      lastRequestWant: want,
      specifiedId: this.#identity.specifiedId,
    });
    // A class that was written before there was a `callee` may have its own use for the name.
    instance.callee ??= createCallee(this.#calleeMethods);
    if (this.#identity.isFirst) warnOfNeverCalled(this.info.name, instance, NEVER_CALLED);
    this.#instance = instance;
    this.#announced = this.config;
    this.lifecycle = new Lifecycle(instance, this.window, this.#owner.reporter, (step) => this.#stepped(step));
    const creating = this.lifecycle.create(want, launchParam, toFront);
    this.followTab();
    return creating;
  }

  followTab(): void {
    this.lifecycle?.setShown(!this.application.isHidden);
  }

  async destroy(): Promise<void> {
    this.phase = 'terminating';
    await this.lifecycle?.destroy();
    this.phase = 'ended';
    this.#owner.part(SharedStore).releaseSubscriptions();
  }

  invoke(name: string, args: unknown[]): unknown {
    if (name === CALLEE) {
      const [method, items] = args as [string, Item[]];
      return resumed(this.#owner, callerCode.need()).then(({ answer }) => answer(this.#calleeMethods, method, items));
    }
    const method = name in UIAbility.prototype ? undefined : Reflect.get(this.#instance as UIAbility, name);
    if (typeof method === 'function') return method.apply(this.#instance, args);
    throw new BusinessError(
      ErrorCode.BadArgument,
      `The ability ${this.info.name} has no method ${JSON.stringify(name)}. ` +
        "`remote` can call the ability's own methods only.",
    );
  }

  /** Does not wait for the page's reply, which could come after this worker has been ended. */
  terminate(result?: AbilityResult): void {
    if (this.phase !== 'running') return;
    this.#page.call('terminate', [result], () => 'result');
    this.phase = 'terminating';
  }

  draw(frame: unknown): void {
    this.#page.post(['arkstage:draw', frame]);
  }

  async back(): Promise<void> {
    if (await this.lifecycle?.backPressed()) this.#page.post(['arkstage:to-background']);
    else this.terminate();
  }

  setColorMode(mode: ColorMode): void {
    this.#colorMode = chosenColorMode(mode);
    resumed(this.#owner, Promise.resolve()).then(() => this.#announceConfiguration());
  }

  /** The page is told once for each synchronous run, which keeps a start's messages few. */
  #stepped(step: string): void {
    const stage = step.startsWith('onWindowStage') ? [this.window.stage] : [];
    this.application.notify('abilityLifecycle', step, this.#instance, ...stage);
    if (this.#steps.push(step) === 1) Promise.resolve().then(() => this.#page.call('stepped', [this.#steps.splice(0)]));
  }

  #announceConfiguration(): void {
    this.window.content?.configurationChanged();
    if (!changedSettings(this.#announced, this.config).length) return;
    this.#announced = this.config;
    this.lifecycle?.configure(appCopyOf(this.#announced));
  }
}
