import type { AbilityStage } from '../core/ability/common/ability-stage.ts';
import type { UIAbility } from '../core/ability/common/ui-ability.ts';
import type { Want } from '../core/ability/common/want.ts';
import type { AbilityHandle, AbilitySettings } from '../core/ability/page/types.ts';
import type { App, DataOptions } from '../core/app/types.ts';

/**
 * An ability's class, or a function that imports its module. That is called in the ability's context, at each start.
 */
export type AbilitySource<T extends UIAbility = UIAbility> = (new () => T) | (() => Promise<{ default: new () => T }>);

/** What may go wrong, at points that the seed chooses. */
export interface Faults {
  /** The hub dies, and another takes over. */
  hubDeaths?: boolean;
  /** A context or the hub stands still, for up to 4 s. */
  pauses?: boolean;
  /** A write to the disk fails, so that `saved()` rejects. */
  diskErrors?: boolean;
  /**
   * What arkstage cannot always hide: contexts and messages stall for seconds, also while the hub is being replaced,
   * and the disk cannot be read. Writes may then be lost, which `onError` is told.
   */
  outages?: boolean;
}

export interface ExploreOptions {
  /** How many schedules to try. 100 by default. */
  runs?: number;
  /** The seed of the first run, 1 by default. Each further run has the next. */
  seed?: number;
  /** `true` means hub deaths, pauses and disk errors. */
  faults?: boolean | Faults;
  /** The abilities that a Want can name, with the `launchType`, `scope` and `serial` that `startApp` would get. */
  abilities?: Record<string, AbilitySettings & { ability: AbilitySource }>;
  /** As for `startApp`. In a serial ability, each `run` is a handler too. */
  serial?: boolean;
  stage?: new () => AbilityStage;
  /** After so many messages, timers and starts, a run counts as endless. 100,000 by default. */
  maxSteps?: number;
}

/** The options of `startApp` that may differ between tabs. `serial` is that of `explore` unless it is given. */
export type TabOptions = DataOptions & Pick<ExploreOptions, 'serial'>;

/** One run's app. It starts with no context and an empty disk. */
export interface Simulation {
  /** Opens a page, and resolves once that has joined the app. The timeline calls it `name`, or else A, B and so on. */
  context(name?: string): Promise<TestContext>;
  /** Opens a page that calls `startApp` with these options, and rejects if that does. */
  tab(options?: TabOptions): Promise<TestTab>;
  /** Starts an ability, and resolves after its lifecycle callbacks. It is a new one, unless `abilities` lists it. */
  start<T extends UIAbility>(ability: AbilitySource<T>, want?: Want): Promise<TestAbility<T>>;
  /** Resolves when no message or write is under way. Rejects if the replicas then differ, paused ones aside. */
  settle(): Promise<void>;
  /** Ends the hub at a point that the seed chooses. The contexts then find another. */
  crashHub(): Promise<void>;
  /** Ends the whole browser at a point that the seed chooses. Only what the disk has committed remains. */
  restart(): Promise<void>;
}

/** A simulated page or worker. */
export interface TestContext {
  readonly name: string;
  /** Calls `work` as this context, at a point that the seed chooses. It stays this context across `await`. */
  run<T>(work: () => T): Promise<Awaited<T>>;
  /** Ends the context at once. Its unfinished runs reject. */
  kill(): void;
  /** Freezes the context at once, as a browser does a background tab. Its messages, timers and runs wait. */
  pause(): void;
  /** Lets a paused context run again, starting with all that has waited, in order. */
  resume(): void;
}

export interface TestAbility<T = UIAbility>
  extends TestContext,
    Pick<AbilityHandle<T>, 'remote' | 'ended' | 'terminate'> {}

/** A page with an app, and abilities of its own. `kill`, `pause` and `resume` apply to those too. */
export interface TestTab extends TestContext, Pick<Simulation, 'start'> {
  /** What the last start gave. Use it inside `run`. */
  readonly app: App;
  /** Starts the app again in this page, once it has been stopped or erased. */
  startApp(options?: TabOptions): Promise<void>;
  /** Closes the tab at a point that the seed chooses. As in a browser, its abilities get no callbacks. */
  close(): Promise<void>;
}

/** What `explore` rejects with when a run fails. Its message holds the original one and the timeline. */
export interface ExploreError extends Error {
  /** With `runs: 1` and the same other options, this replays the failure. */
  readonly seed: number;
  /** What the scenario threw. */
  readonly cause: unknown;
}
