import { appStopped, BusinessError, ErrorCode } from '../../base/errors.ts';
import { MAX_ABILITIES, overLimit } from '../../base/limits.ts';
import type { Context } from '../../binding/context.ts';
import { Signal } from '../../signals/signal.ts';
import { callback } from '../calls/marks.ts';
import { CALLEE, type CalleeLink } from '../calls/types.ts';
import { LastExitReason, type LaunchParam, LaunchReason } from '../common/ability-constant.ts';
import type { Identity } from '../common/protocol.ts';
import { type AbilityResult, MODULE_NAME, type Want, wantAsDelivered } from '../common/want.ts';
import { AbilityInstance, type PageAbility, type Start, startFailure } from './ability-instance.ts';
import { Foreground } from './foreground.ts';
import type { AppWideClass, PageAbilities } from './page-abilities.ts';
import {
  type AbilityWorker,
  badWorker,
  hasSerialAbility,
  LAUNCH_TYPES,
  type Manifest,
  type PageWindow,
} from './surroundings.ts';
import type { AbilityEnd, AbilityHandle, LaunchType } from './types.ts';

const EXIT_REASONS: Record<AbilityEnd['how'], LastExitReason> = {
  terminated: LastExitReason.NORMAL,
  killed: LastExitReason.USER_REQUEST,
  crashed: LastExitReason.JS_ERROR,
  unresponsive: LastExitReason.APP_FREEZE,
};

/** The parameter with which a start by call brings its target to the front. */
const CALL_TO_FRONT = 'ohos.aafwk.param.callAbilityToForeground';

/** Starts and ends a page's abilities, by their launch types. */
export class AbilityManager {
  readonly instances = new Set<PageAbility>();
  readonly foreground = new Foreground();
  readonly #manifest: Manifest;
  readonly #page: PageAbilities;
  readonly #context: Context;
  /** Includes the window of a crashed ability, which stays to show the error until it is closed. */
  readonly #windows = new Set<PageWindow>();
  readonly #listChanged = new Signal();
  readonly #lastEnds = new Map<string, AbilityEnd>();
  /** Of the callers that wait for an instance's result, only the last gets it. */
  readonly #lastAsker = new WeakMap<PageAbility, symbol>();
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

  async start(given: Want, callerName = '', launchReason = LaunchReason.START_ABILITY): Promise<PageAbility> {
    const want = wantAsDelivered(given, this.#manifest.bundleName, callerName);
    const name = this.#resolve(want);
    const { launchType = 'singleton', scope } = this.#manifest.abilities[name];
    const staysBehind = launchReason === LaunchReason.CALL && !want.parameters?.[CALL_TO_FRONT];
    this.#checkRunning();
    this.#startsUnderWay++;
    try {
      const { stage, services } = this.#page;
      stage?.ensureCreated();
      const key = launchType === 'specified' ? ((await stage?.keyFor(want)) ?? '') : undefined;
      const preparing = stage?.prepare();
      if (preparing) await preparing;
      const AppWide = scope === 'app' ? (await services.loadAppWide()).AppWideAbility : undefined;
      const reusable = launchType === 'singleton' || Boolean(key);
      // Look again after each wait, since another start may have made or ended the instance meanwhile.
      for (;;) {
        this.#checkRunning();
        const existing = reusable ? this.#find(name, key) : undefined;
        const start: Start = [want, this.#launchParam(name, launchReason), !staysBehind && !AppWide];
        if (!existing) return await this.#coldStart(this.#identify(name, launchType, key), start, AppWide);
        if (existing.isTerminating) await existing.handle.ended;
        else if (existing.state === 'starting') await existing.started;
        else return staysBehind ? existing : await this.#hotStart(existing, start);
      }
    } finally {
      this.#startsUnderWay--;
      this.#tidy();
    }
  }

  /** Serves an ability's `startAbility`. */
  async startFrom(caller: PageAbility, want: Want): Promise<void> {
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
  async startForResult(caller: PageAbility, want: Want): Promise<AbilityResult> {
    const instance = await this.start(want, caller.handle.name);
    const asker = Symbol();
    this.#lastAsker.set(instance, asker);
    await instance.handle.ended;
    return (this.#lastAsker.get(instance) === asker && instance.result) || { resultCode: -1 };
  }

  /** Serves an ability's `startAbilityByCall`. */
  async startByCall(caller: PageAbility, want: Want): Promise<CalleeLink> {
    const { remote, ended } = (await this.start(want, caller.handle.name, LaunchReason.CALL)).handle;
    return { invoke: callback(Reflect.get(remote, CALLEE)) as CalleeLink['invoke'], ended: callback(() => ended) };
  }

  /** An instance calls this once, before its handle's `ended` resolves. */
  remove(instance: PageAbility, end: AbilityEnd): void {
    this.instances.delete(instance);
    this.#lastEnds.set(instance.handle.name, end);
    this.foreground.remove(instance as AbilityInstance);
    this.#tidy();
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    await Promise.all([...this.instances].map((instance) => instance.terminate('The app was stopped.')));
    for (const window of this.#windows) window.remove();
  }

  #resolve({ bundleName, abilityName }: Want): string {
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
    return abilityName;
  }

  #checkRunning(): void {
    if (this.#isStopped) throw appStopped();
  }

  #find(name: string, key: string | undefined): PageAbility | undefined {
    return [...this.instances].find(({ identity }) => identity.info.name === name && identity.specifiedId === key);
  }

  #identify(name: string, launchType: LaunchType, specifiedId: string | undefined): Identity {
    const { bundleName, abilities, serial } = this.#manifest;
    const info = { name, label: name, bundleName, moduleName: MODULE_NAME, exported: false };
    return {
      id: this.#context.replica.ids.name(),
      specifiedId,
      isFirst: !this.#lastEnds.has(name) && ![...this.instances].some(({ handle }) => handle.name === name),
      isSerial: hasSerialAbility(this.#manifest) ? Boolean(abilities[name].serial ?? serial) : undefined,
      page: this.#page.connection.context,
      info: { ...info, launchType: LAUNCH_TYPES.indexOf(launchType) },
    };
  }

  async #coldStart(identity: Identity, start: Start, AppWide?: AppWideClass): Promise<PageAbility> {
    const { name } = identity.info;
    if (this.instances.size >= MAX_ABILITIES) {
      throw overLimit(`This page already has ${MAX_ABILITIES} abilities`, `Terminate one before starting ${name}.`);
    }
    const newWorker = (): AbilityWorker => this.#newWorker(name);
    const instance = AppWide
      ? new AppWide(this.#page, newWorker, identity, start)
      : new AbilityInstance(this.#page, newWorker(), identity, start);
    this.instances.add(instance);
    this.#show(instance, start);
    await instance.started;
    return instance;
  }

  #show(instance: PageAbility, [, , toFront]: Start): void {
    if (!toFront || !(instance instanceof AbilityInstance)) return;
    instance.window ??= this.#openWindow(instance);
    this.foreground.starting(instance);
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

  async #hotStart(instance: PageAbility, start: Start): Promise<PageAbility> {
    this.#show(instance, start);
    await instance.hotStart(start);
    return instance;
  }

  #launchParam(name: string, launchReason: LaunchReason): LaunchParam {
    const last = this.#lastEnds.get(name);
    return {
      launchReason,
      lastExitReason: last ? EXIT_REASONS[last.how] : LastExitReason.UNKNOWN,
      lastExitMessage: last?.why ?? '',
    };
  }

  /** After each start and each end. */
  #tidy(): void {
    this.foreground.arrange();
    this.#listChanged.changed();
    if (!this.instances.size && !this.#startsUnderWay) this.#page.stage?.destroy();
  }
}
