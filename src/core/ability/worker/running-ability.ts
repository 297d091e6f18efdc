import { BusinessError, ErrorCode } from '../../base/errors.ts';
import type { Context } from '../../binding/context.ts';
import { keepInContext } from '../../observe/context-bound.ts';
import { SharedStore } from '../../stores/v1/shared-store.ts';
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
import { eventPlace, type Identity, type PageCalls, type ToAbility, type ToPage } from '../common/protocol.ts';
import { UIAbility } from '../common/ui-ability.ts';
import type { AbilityResult, Want } from '../common/want.ts';
import { type ContentHost, OwnAbility } from '../common/window-content.ts';
import { AbilityWindow } from '../common/window-stage.ts';
import { createAbilityContext } from './create-context.ts';
import { Lifecycle } from './lifecycle.ts';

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
  readonly #specifiedId: string | undefined;
  #instance: UIAbility | undefined;
  #colorMode: ColorMode | undefined;
  #config: Configuration;
  #announced: Configuration;

  constructor(owner: Context, page: PageChannel, { info, specifiedId }: Identity, system: SystemSettings) {
    this.info = info;
    this.#owner = owner;
    this.#page = page;
    this.#specifiedId = specifiedId;
    this.window = new AbilityWindow(owner, () => this.context);
    this.application = new Application(owner, system, {
      leads: false,
      relay: (event, args) => void page.call('emit', [event, args], eventPlace(event)),
      erase: () => page.call('erase', []),
      configurationChanged: () => this.#announceConfiguration(),
    });
    this.#config = this.#announced = this.application.config;
    this.context = createAbilityContext(this, page, owner.reporter);
    owner.part(OwnAbility).ability = this;
  }

  get config(): Configuration {
    const { config } = this.application;
    const wanted = { ...config, colorMode: this.#colorMode ?? config.colorMode };
    if (changedSettings(this.#config, wanted).length) this.#config = wanted;
    return this.#config;
  }

  create(Ability: new () => UIAbility, want: Want, launchParam: LaunchParam): Promise<void> {
    this.#instance = Object.assign(keepInContext(new Ability()), {
      context: this.context,
      launchWant: want,
      lastRequestWant: want,
      specifiedId: this.#specifiedId,
    });
    this.#announced = this.config;
    this.lifecycle = new Lifecycle(this.#instance, this.window, this.#owner.reporter);
    return this.lifecycle.create(want, launchParam);
  }

  async destroy(): Promise<void> {
    this.phase = 'terminating';
    await this.lifecycle?.destroy();
    this.phase = 'ended';
    this.#owner.part(SharedStore).releaseSubscriptions();
  }

  invoke(name: string, args: unknown[]): unknown {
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
    Promise.resolve().then(() => this.#announceConfiguration());
  }

  #announceConfiguration(): void {
    this.window.content?.configurationChanged();
    if (!changedSettings(this.#announced, this.config).length) return;
    this.#announced = this.config;
    this.lifecycle?.configure(appCopyOf(this.#announced));
  }
}
