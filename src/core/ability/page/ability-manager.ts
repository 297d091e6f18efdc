import { appStopped, BusinessError, ErrorCode } from '../../base/errors.ts';
import { MAX_ABILITIES, overLimit } from '../../base/limits.ts';
import type { Context } from '../../binding/context.ts';
import { Signal } from '../../signals/signal.ts';
import { LastExitReason, type LaunchParam, LaunchReason } from '../common/ability-constant.ts';
import type { Identity } from '../common/protocol.ts';
import { type AbilityResult, MODULE_NAME, type Want, wantAsDelivered } from '../common/want.ts';
import { AbilityInstance, startFailure } from './ability-instance.ts';
import { Foreground } from './foreground.ts';
import type { PageAbilities } from './page-abilities.ts';
import { type AbilityWorker, badWorker, LAUNCH_TYPES, type Manifest, type PageWindow } from './surroundings.ts';
import type { AbilityEnd, AbilityHandle, LaunchType } from './types.ts';

const EXIT_REASONS: Record<AbilityEnd['how'], LastExitReason> = {
  terminated: LastExitReason.NORMAL,
  killed: LastExitReason.USER_REQUEST,
  crashed: LastExitReason.JS_ERROR,
  unresponsive: LastExitReason.APP_FREEZE,
};

/** Starts and ends a page's abilities, by their launch types. */
export class AbilityManager {
  readonly instances = new Set<AbilityInstance>();
  readonly foreground = new Foreground();
  readonly #manifest: Manifest;
  readonly #page: PageAbilities;
  readonly #context: Context;
  /** Includes the window of a crashed ability, which stays to show the error until it is closed. */
  readonly #windows = new Set<PageWindow>();
  readonly #listChanged = new Signal();
  readonly #lastEnds = new Map<string, AbilityEnd>();
  /** Of the callers that wait for an instance's result, only the last gets it. */
  readonly #lastAsker = new WeakMap<AbilityInstance, symbol>();
  #startsUnderWay = 0;
  #isStopped = false;

  constructor(manifest: Manifest, page: PageAbilities, context: Context) {
    this.#manifest = manifest;
    this.#page = page;
    this.#context = context;
  }

  handles(): AbilityHandle[] {
    this.#listChanged.track();
    return [...this.instances].filter(({ state }) => state === 'running').map(({ handle }) => handle);
  }

  async start(given: Want, callerName = ''): Promise<AbilityInstance> {
    const want = wantAsDelivered(given, this.#manifest.bundleName, callerName);
    const [name, launchType] = this.#resolve(want);
    this.#checkRunning();
    this.#startsUnderWay++;
    try {
      this.#page.stage.ensureCreated();
      const key = launchType === 'specified' ? await this.#page.stage.keyFor(want) : undefined;
      const reusable = launchType === 'singleton' || Boolean(key);
      // Look again after each wait, since another start may have made or ended the instance meanwhile.
      for (;;) {
        this.#checkRunning();
        const existing = reusable ? this.#find(name, key) : undefined;
        if (!existing) return await this.#coldStart(this.#identify(name, launchType, key), want);
        if (existing.isTerminating) await existing.handle.ended;
        else if (existing.state === 'starting') await existing.started;
        else return await this.#hotStart(existing, want);
      }
    } finally {
      this.#startsUnderWay--;
      this.#tidy();
    }
  }

  /** Serves an ability's `startAbility`. */
  async startFrom(caller: AbilityInstance, want: Want): Promise<void> {
    const { name } = caller.handle;
    const starting = this.start(want, name);
    // An ability that restarts itself from onDestroy would wait for its own end.
    if (caller.isTerminating && want.abilityName === name) {
      starting.catch((error) => this.#context.reporter.report(error));
    } else {
      await starting;
    }
  }

  /** Serves an ability's `startAbilityForResult`. */
  async startForResult(caller: AbilityInstance, want: Want): Promise<AbilityResult> {
    const instance = await this.start(want, caller.handle.name);
    const asker = Symbol();
    this.#lastAsker.set(instance, asker);
    await instance.handle.ended;
    return (this.#lastAsker.get(instance) === asker && instance.result) || { resultCode: -1 };
  }

  /** An instance calls this once, before its handle's `ended` resolves. */
  remove(instance: AbilityInstance, end: AbilityEnd): void {
    this.instances.delete(instance);
    this.#lastEnds.set(instance.handle.name, end);
    this.foreground.remove(instance);
    this.#tidy();
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    await Promise.all([...this.instances].map((instance) => instance.terminate('The app was stopped.')));
    for (const window of this.#windows) window.remove();
  }

  #resolve({ bundleName, abilityName }: Want): [name: string, launchType: LaunchType] {
    const { abilities, bundleName: ours } = this.#manifest;
    const known = `The app ${ours} has: ${Object.keys(abilities).join(', ') || 'no abilities'}.`;
    if (!abilityName) {
      throw new BusinessError(ErrorCode.NoMatchingAbility, `The Want needs an abilityName. ${known}`);
    }
    if (bundleName !== ours) {
      const message = `The Want is for the app ${bundleName}, but this is ${ours}. Leave bundleName out.`;
      throw new BusinessError(ErrorCode.NoSuchAbility, message);
    }
    if (!Object.hasOwn(abilities, abilityName)) {
      const message = `There is no ability ${JSON.stringify(abilityName)}. ${known} Add it to startApp's abilities.`;
      throw new BusinessError(ErrorCode.NoSuchAbility, message);
    }
    return [abilityName, abilities[abilityName].launchType ?? 'singleton'];
  }

  #checkRunning(): void {
    if (this.#isStopped) throw appStopped();
  }

  #find(name: string, key: string | undefined): AbilityInstance | undefined {
    return [...this.instances].find(({ identity }) => identity.info.name === name && identity.specifiedId === key);
  }

  #identify(name: string, launchType: LaunchType, specifiedId: string | undefined): Identity {
    const { bundleName } = this.#manifest;
    const info = { name, label: name, bundleName, moduleName: MODULE_NAME, exported: false };
    return {
      id: this.#context.replica.ids.name(),
      specifiedId,
      info: { ...info, launchType: LAUNCH_TYPES.indexOf(launchType) },
    };
  }

  async #coldStart(identity: Identity, want: Want): Promise<AbilityInstance> {
    const { name } = identity.info;
    if (this.instances.size >= MAX_ABILITIES) {
      throw overLimit(`This page already has ${MAX_ABILITIES} abilities`, `Terminate one before starting ${name}.`);
    }
    const worker = this.#newWorker(name);
    const instance = new AbilityInstance(this.#page, worker, identity, want, this.#launchParam(name));
    instance.window = this.#openWindow(instance);
    this.instances.add(instance);
    this.foreground.starting(instance);
    await instance.started;
    return instance;
  }

  #openWindow(instance: AbilityInstance): PageWindow | undefined {
    const { openWindow } = this.#page.services;
    if (!openWindow) return undefined;
    const window: PageWindow = openWindow(instance, {
      activated: () => this.foreground.clicked(instance),
      removed: () => this.#windows.delete(window),
    });
    this.#windows.add(window);
    return window;
  }

  #newWorker(name: string): AbilityWorker {
    let worker: AbilityWorker;
    try {
      worker = this.#manifest.abilities[name].worker();
    } catch (cause) {
      throw startFailure(name, cause);
    }
    if (typeof worker?.terminate !== 'function') throw badWorker(name, worker);
    return worker;
  }

  async #hotStart(instance: AbilityInstance, want: Want): Promise<AbilityInstance> {
    this.foreground.starting(instance);
    await instance.hotStart(want, this.#launchParam(instance.handle.name));
    return instance;
  }

  #launchParam(name: string): LaunchParam {
    const last = this.#lastEnds.get(name);
    return {
      launchReason: LaunchReason.START_ABILITY,
      lastExitReason: last ? EXIT_REASONS[last.how] : LastExitReason.UNKNOWN,
      lastExitMessage: last?.why ?? '',
    };
  }

  /** After each start and each end. */
  #tidy(): void {
    this.foreground.arrange();
    this.#listChanged.changed();
    if (!this.instances.size && !this.#startsUnderWay) this.#page.stage.destroy();
  }
}
