import type { SystemSettings } from '../core/ability/common/configuration.ts';
import { ColorMode, Direction, ScreenDensity } from '../core/ability/common/configuration-constant.ts';
import { UIAbility } from '../core/ability/common/ui-ability.ts';
import { checkWant, type Want } from '../core/ability/common/want.ts';
import type { AbilityInstance } from '../core/ability/page/ability-instance.ts';
import { PageAbilities } from '../core/ability/page/page-abilities.ts';
import { createRemote } from '../core/ability/page/remote.ts';
import type { AbilityWorker, Manifest } from '../core/ability/page/surroundings.ts';
import type { AbilityEnd, LaunchType } from '../core/ability/page/types.ts';
import { type AbilityLoader, serveAbility } from '../core/ability/worker/serve-ability.ts';
import { BusinessError, ErrorCode } from '../core/base/errors.ts';
import { deferred } from '../core/base/waiting.ts';
import type { Connection } from '../core/sync/connection.ts';
import type { Actor, Run } from './actor.ts';
import { SimulatedPort } from './browser/ports.ts';
import { checkAbility, type Settings } from './options.ts';
import type { AbilitySource, TestAbility } from './types.ts';

const BUNDLE_NAME = 'com.example.test';
const SYSTEM: SystemSettings = {
  locale: 'en-US',
  colorMode: ColorMode.COLOR_MODE_LIGHT,
  direction: Direction.DIRECTION_HORIZONTAL,
  screenDensity: ScreenDensity.SCREEN_DENSITY_MDPI,
  hasPointerDevice: true,
  fontSizeScale: 1,
  textDirection: '',
};

/** The page that a scenario's abilities belong to, and from which its `remote` calls come. */
export class AbilityPage {
  readonly #run: Run;
  readonly #newActor: (name: string) => Actor;
  readonly #page: Actor;
  readonly #sources = new Map<string, AbilitySource>();
  readonly #manifest: Manifest;
  readonly #abilities: Promise<PageAbilities>;
  readonly #closed = deferred<AbilityEnd>();
  readonly #workers: Actor[] = [];
  readonly #started = new Map<AbilityInstance, TestAbility>();

  constructor(
    run: Run,
    { abilities, stage }: Settings,
    bundleName: string | undefined,
    newActor: (name: string) => Actor,
  ) {
    this.#run = run;
    this.#newActor = newActor;
    this.#page = newActor('the page');
    this.#manifest = { bundleName: bundleName || BUNDLE_NAME, abilities: Object.create(null), stage };
    for (const [name, { ability, launchType = 'singleton' }] of Object.entries(abilities)) {
      this.#declare(name, ability, launchType);
    }
    this.#abilities = this.#page.member.thread.enter(() => this.#open());
  }

  start(ability: AbilitySource, want: Want): Promise<TestAbility> {
    checkAbility(ability, 'The first argument of sim.start');
    checkWant(want);
    const abilityName = this.#nameFor(ability, want);
    return this.#call(`the start of ${abilityName}`, async () => {
      const { manager } = await this.#abilities;
      const instance = await manager.start({ ...want, abilityName });
      if (!this.#started.has(instance)) this.#started.set(instance, this.#testAbilityOf(instance));
      return this.#started.get(instance) as TestAbility;
    });
  }

  /** Its threads are dead, so no lifecycle says so. */
  close(): void {
    this.#closed.resolve({ how: 'killed', why: 'The browser was restarted.' });
  }

  async #open(): Promise<PageAbilities> {
    const { member } = this.#page;
    await member.connect();
    return new PageAbilities(this.#manifest, member.context, {
      site: { bundleName: this.#manifest.bundleName, hasWebLocks: true },
      platform: member.platform,
      connection: member.context.connection as Connection,
      connect: (caller, port) => member.callWorker(caller, port),
      system: () => SYSTEM,
    });
  }

  #nameFor(ability: AbilitySource, { abilityName }: Want): string {
    const listed = [...this.#sources].find(([, each]) => each === ability)?.[0];
    const name = abilityName || listed || (isClass(ability) && ability.name) || 'Ability';
    const known = this.#sources.get(name);
    // Each call may bring a new function for the same module.
    if (!known || (!isClass(known) && !isClass(ability))) {
      this.#declare(name, ability, this.#manifest.abilities[name]?.launchType ?? 'multiton');
    }
    if (this.#sources.get(name) === ability) return name;
    throw new BusinessError(
      ErrorCode.BadArgument,
      `The name ${name} stands for another class. Give this ability its own: sim.start(ability, { abilityName }).`,
    );
  }

  #declare(name: string, ability: AbilitySource, launchType: LaunchType): void {
    this.#sources.set(name, ability);
    this.#manifest.abilities[name] = { launchType, worker: () => this.#newWorker(name, ability) };
  }

  #newWorker(name: string, ability: AbilitySource): AbilityWorker {
    const { app } = this.#run.world;
    const actor = this.#newActor(name);
    const { thread, context, platform } = actor.member;
    const [outer, inner] = SimulatedPort.pair(thread, app.newWire(), app.newWire());
    this.#workers.push(actor);
    const load: AbilityLoader = async () =>
      isClass(ability) ? { default: ability } : this.#run.holdFor(Promise.resolve(ability()));
    thread.enter(() => serveAbility(inner, load, context, () => platform));
    return Object.assign(outer, { terminate: () => actor.end() });
  }

  #testAbilityOf({ handle, context: id }: AbilityInstance): TestAbility {
    const { thread } = this.#page.member;
    const actor = this.#workers.find(({ member }) => member.context.replica.id === id) as Actor;
    const { name } = actor;
    return {
      ...actor.asTestContext(),
      remote: createRemote((method, args) =>
        this.#call(`the call of remote.${method} in ${name}`, () => Reflect.get(handle.remote, method)(...args)),
      ),
      ended: Promise.race([handle.ended, this.#closed.promise]),
      terminate: () => this.#call(`the termination of ${name}`, handle.terminate),
      kill: () => {
        if (actor.member.thread.isDead) return;
        actor.kill();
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
