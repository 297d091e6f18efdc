import type { UIAbility } from '../core/ability/common/ui-ability.ts';
import type { Want } from '../core/ability/common/want.ts';
import { hasSerialAbility } from '../core/ability/page/surroundings.ts';
import { checkString } from '../core/base/errors.ts';
import { Actor, type Run } from './actor.ts';
import type { Settlers } from './calls.ts';
import { findDivergence } from './divergence.ts';
import type { Settings } from './options.ts';
import { type Cast, Tab } from './tab.ts';
import type { AbilitySource, Simulation, TabOptions, TestAbility, TestContext, TestTab } from './types.ts';

/** Does what a scenario asks for. */
export class Director {
  readonly sim: Simulation = {
    context: (name) => this.#openPage(name),
    tab: (options) => this.#openTab(options),
    start: <T extends UIAbility>(ability: AbilitySource<T>, want: Want = {}) => {
      if (!this.#abilityPage) {
        this.#abilityPage = this.#newTab('the page', want?.bundleName);
        this.#abilityPage.open({});
      }
      return this.#abilityPage.start(ability, want) as unknown as Promise<TestAbility<T>>;
    },
    settle: () => this.#run.calls.make('sim.settle()', (settlers) => this.#settling.push(settlers)),
    crashHub: () => this.#step('the crash of the hub', () => this.#run.world.crashHub()),
    restart: () => this.#step('the restart', () => this.#restart()),
  };

  readonly #run: Run;
  readonly #settings: Settings;
  readonly #actors: Actor[] = [];
  readonly #settling: Settlers<void>[] = [];
  readonly #tabs: Tab[] = [];
  readonly #cast: Cast = {
    newActor: (name) => this.#newActor(name),
    step: (name, act) => this.#step(name, act),
    appWideWorkers: new Map(),
  };
  /** The page that the abilities of `sim.start` belong to. */
  #abilityPage: Tab | undefined;
  #unnamed = 0;

  constructor(run: Run, settings: Settings) {
    this.#run = run;
    this.#settings = settings;
  }

  /** Call between events. Returns whether that has ended a wait. */
  answerIfSettled(): boolean {
    const { world } = this.#run;
    if (!this.#settling.length || !world.isSettled) return false;
    const divergence = findDivergence(world.activeMembers);
    for (const { resolve, reject } of this.#settling.splice(0)) {
      if (divergence) {
        reject(new Error(`The replicas differ: ${divergence}. That is a fault in arkstage; please report it.`));
      } else {
        resolve();
      }
    }
    return true;
  }

  #openPage(name = this.#nextLetter()): Promise<TestContext> {
    checkString(name, "A context's name");
    const actor = this.#newActor(name);
    const context = actor.asTestContext();
    return actor.call(`the joining of ${actor.name}`, (start) =>
      start(() => actor.member.connect(1, hasSerialAbility(this.#settings)).then(() => context)),
    );
  }

  #openTab(options: TabOptions = {}): Promise<TestTab> {
    const tab = this.#newTab(this.#nextLetter());
    return tab.startApp(options, tab.asTestTab());
  }

  #newTab(name: string, bundleName?: string): Tab {
    const tab = new Tab(this.#run, this.#settings, { name, bundleName }, this.#cast);
    this.#tabs.push(tab);
    return tab;
  }

  #nextLetter(): string {
    return String.fromCharCode(65 + (this.#unnamed++ % 26));
  }

  #newActor(name: string): Actor {
    const actor = new Actor(this.#run, name);
    this.#actors.push(actor);
    return actor;
  }

  #step(name: string, act: () => void): Promise<void> {
    const { calls, world } = this.#run;
    return calls.make(name, ({ resolve }) => world.outside.post({ kind: 'step', name }, () => resolve(act())));
  }

  #restart(): void {
    const { world } = this.#run;
    world.timeline?.event('', 'the browser restarts');
    for (const tab of this.#tabs.splice(0)) tab.noteEnd('The browser was restarted.');
    this.#abilityPage = undefined;
    for (const actor of this.#actors.splice(0)) actor.end();
    world.killHubs();
  }
}
