import { UIAbility } from '../core/ability/common/ui-ability.ts';
import { checkWant, type Want } from '../core/ability/common/want.ts';
import type { PageAbility } from '../core/ability/page/ability-instance.ts';
import type { PageAbilities } from '../core/ability/page/page-abilities.ts';
import { createRemote } from '../core/ability/page/remote.ts';
import { type AbilityWorker, checkChoice, type Manifest } from '../core/ability/page/surroundings.ts';
import type { AbilityEnd, AbilityHandle, AbilitySettings } from '../core/ability/page/types.ts';
import { type AbilityLoader, serveAbility } from '../core/ability/worker/serve-ability.ts';
import { checkDataOptions, dataName } from '../core/app/data-options.ts';
import { RunningApp } from '../core/app/running-app.ts';
import type { App } from '../core/app/types.ts';
import { BusinessError, checkObject, ErrorCode } from '../core/base/errors.ts';
import { deferred, ignore } from '../core/base/waiting.ts';
import type { Actor, Run } from './actor.ts';
import { SimulatedPage } from './browser/page.ts';
import { SimulatedPort } from './browser/ports.ts';
import { checkAbility, type Settings } from './options.ts';
import type { AbilitySource, TabOptions, TestAbility, TestTab } from './types.ts';

const BUNDLE_NAME = 'com.example.test';

/** What a tab needs of the whole simulation. */
export interface Cast {
  newActor(name: string): Actor;
  /** Does `act` at a point that the seed chooses. */
  step(name: string, act: () => void): Promise<void>;
  /** The workers of the profile's abilities with `scope: 'app'`: the latest for each name, whichever tab has it. */
  readonly appWideWorkers: Map<string, Actor>;
}

/** A page that runs an app. The `remote` calls to its abilities come from it. */
export class Tab {
  readonly #run: Run;
  readonly #cast: Cast;
  readonly #page: Actor;
  readonly #sources = new Map<string, AbilitySource>();
  readonly #manifest: Manifest;
  readonly #closed = deferred<AbilityEnd>();
  readonly #workers: Actor[] = [];
  readonly #started = new Map<PageAbility, TestAbility>();
  #running: RunningApp | undefined;
  #app: App | undefined;

  constructor(
    run: Run,
    { abilities, stage, serial }: Settings,
    { name, bundleName }: { name: string; bundleName: string | undefined },
    cast: Cast,
  ) {
    this.#run = run;
    this.#cast = cast;
    this.#page = cast.newActor(name);
    this.#manifest = { bundleName: bundleName || BUNDLE_NAME, abilities: Object.create(null), stage, serial };
    for (const [name, { ability, ...settings }] of Object.entries(abilities)) this.#declare(name, ability, settings);
  }

  /** Does what `startApp` does. */
  open(options: TabOptions): Promise<App> {
    const { member } = this.#page;
    checkObject(options, 'The options of a tab', '{ version: 2 }');
    checkDataOptions(options);
    checkChoice("A tab's serial", options.serial, [true, false]);
    if (member.context.connection) {
      throw new BusinessError(ErrorCode.AlreadyStarted, `${this.#page.name} is running the app. Stop that first.`);
    }
    member.home = this.#run.world.profile(options.profile);
    const page = new SimulatedPage(member, dataName(this.#manifest.bundleName, options.profile));
    const all = { ...options, ...this.#manifest, serial: options.serial ?? this.#manifest.serial };
    this.#running = member.thread.enter(() => new RunningApp(all, member.context, page));
    return this.#running.started;
  }

  /** As `open`, at a point that the seed chooses. */
  startApp<T>(options: TabOptions, result: T): Promise<T> {
    return this.#call(`the start of the app in ${this.#page.name}`, async () => {
      this.#app = await this.open(options);
      return result;
    });
  }

  asTestTab(): TestTab {
    const tab = this;
    const forAll = (act: 'kill' | 'pause' | 'resume') => (): void => {
      for (const actor of [this.#page, ...this.#workers]) actor.asTestContext()[act]();
      if (act === 'kill') this.noteEnd('Its tab was closed.');
    };
    return {
      ...this.#page.asTestContext(),
      get app(): App {
        return tab.#app as App;
      },
      startApp: (options = {}) => this.startApp(options, undefined),
      start: (ability, want = {}) => this.start(ability, want) as Promise<never>,
      close: () => this.#cast.step(`the closing of ${this.#page.name}`, forAll('kill')),
      kill: forAll('kill'),
      pause: forAll('pause'),
      resume: forAll('resume'),
    };
  }

  start(ability: AbilitySource, want: Want): Promise<TestAbility> {
    checkAbility(ability, 'The first argument of sim.start');
    checkWant(want);
    const abilityName = this.#nameFor(ability, want);
    return this.#call(`the start of ${abilityName}`, async () => {
      const { started, host } = this.#running as RunningApp;
      await started;
      const { manager } = host.abilities as PageAbilities;
      const instance = await manager.start({ ...want, abilityName });
      if (!this.#started.has(instance)) this.#started.set(instance, this.#testAbilityOf(instance));
      return this.#started.get(instance) as TestAbility;
    });
  }

  /** Its threads are dead, so no lifecycle says so. */
  noteEnd(why: string): void {
    this.#closed.resolve({ how: 'killed', why });
  }

  #nameFor(ability: AbilitySource, { abilityName }: Want): string {
    const listed = [...this.#sources].find(([, each]) => each === ability)?.[0];
    const name = abilityName || listed || (isClass(ability) && ability.name) || 'Ability';
    const known = this.#sources.get(name);
    // Each call may bring a new function for the same module.
    if (!known || (!isClass(known) && !isClass(ability))) {
      this.#declare(name, ability, this.#manifest.abilities[name] ?? { launchType: 'multiton' });
    }
    if (this.#sources.get(name) === ability) return name;
    throw new BusinessError(
      ErrorCode.BadArgument,
      `The name ${name} stands for another class. Give this ability its own: sim.start(ability, { abilityName }).`,
    );
  }

  #declare(name: string, ability: AbilitySource, settings: AbilitySettings): void {
    this.#sources.set(name, ability);
    this.#manifest.abilities[name] = { ...settings, worker: () => this.#newWorker(name, ability) };
  }

  #newWorker(name: string, ability: AbilitySource): AbilityWorker {
    const { app } = this.#run.world;
    const actor = this.#cast.newActor(name);
    actor.member.home = this.#page.member.home;
    const { thread, context, platform } = actor.member;
    const [outer, inner] = SimulatedPort.pair(thread, app.newWire(), app.newWire());
    this.#workers.push(actor);
    if (this.#isAppWide(name)) this.#cast.appWideWorkers.set(this.#keyOf(name), actor);
    const load: AbilityLoader = async () =>
      isClass(ability) ? { default: ability } : this.#run.holdFor(Promise.resolve(ability()));
    // `setTimeout` is simulated, and makes a handler of each callback already.
    thread.enter(() => serveAbility(inner, load, context, { platformAt: () => platform, gateGlobals: ignore }));
    return Object.assign(outer, { terminate: () => actor.end() });
  }

  #isAppWide(name: string): boolean {
    return this.#manifest.abilities[name].scope === 'app';
  }

  #keyOf(abilityName: string): string {
    return JSON.stringify([this.#running?.host.site.name, abilityName]);
  }

  #testAbilityOf({ handle, context: id }: PageAbility): TestAbility {
    const { thread } = this.#page.member;
    const own = this.#workers.find(({ member }) => member.context.replica.id === id);
    const key = this.#isAppWide(handle.name) && this.#keyOf(handle.name);
    const actor = (): Actor => (key ? this.#cast.appWideWorkers.get(key) : own) as Actor;
    const { name } = actor();
    return {
      name,
      run: <T>(work: () => T) => {
        if (!key) return actor().run(work);
        return this.#call(`an instance of ${handle.name}`, () => anInstanceOf(handle)).then(() => actor().run(work));
      },
      pause: () => actor().asTestContext().pause(),
      resume: () => actor().asTestContext().resume(),
      remote: createRemote((method, args) =>
        this.#call(`the call of remote.${method} in ${name}`, () => Reflect.get(handle.remote, method)(...args)),
      ),
      ended: Promise.race([handle.ended, this.#closed.promise]),
      terminate: () => this.#call(`the termination of ${name}`, handle.terminate),
      kill: () => {
        if (own?.member.thread.isDead && !key) return;
        // An app-wide ability's worker may be another tab's, which would take its sudden end for a crash.
        if (!key) own?.kill();
        thread.run(handle.kill);
      },
    };
  }

  #call<T>(what: string, work: () => Promise<T>): Promise<T> {
    return this.#page.call(what, (start) => this.#page.member.thread.run(() => start(work)));
  }
}

function isClass(ability: AbilitySource): ability is new () => UIAbility {
  return ability.prototype instanceof UIAbility;
}

/** Resolves once an instance answers, which after a move takes a while. That it has no such method does not matter. */
async function anInstanceOf(handle: AbilityHandle): Promise<void> {
  const error: BusinessError = await Reflect.get(handle.remote, 'arkstage:probe')().catch((thrown: unknown) => thrown);
  if (error.code === ErrorCode.AbilityMoved) return anInstanceOf(handle);
  if (error.code !== ErrorCode.BadArgument) throw error;
}
