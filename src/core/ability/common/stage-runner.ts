import { BusinessError, badArgument, ErrorCode, messageOf } from '../../base/errors.ts';
import type { Reporter } from '../../base/reporter.ts';
import { keepAsIs } from '../../observe/keep-as-is.ts';
import type { AbilityStage } from './ability-stage.ts';
import type { Application } from './application.ts';
import { appCopyOf } from './configuration.ts';
import { warnOfNeverCalled } from './never-called.ts';
import { MODULE_NAME, type Want } from './want.ts';

const NEVER_CALLED =
  'onMemoryLevel onNewProcessRequest onNewProcessRequestAsync onPrepareTermination onPrepareTerminationAsync ' +
  'onLaunchFromHyperSnap';

/** Keeps an AbilityStage alive for as long as the page has abilities. */
export class StageRunner {
  readonly #Stage: new () => AbilityStage;
  readonly #application: Application;
  readonly #reporter: Reporter;
  #stage: AbilityStage | undefined;
  /** Set once the stage has been told that an ability is about to be created. */
  #preparing: { done: Promise<void> | void } | undefined;
  #hasWarned = false;

  constructor(Stage: new () => AbilityStage, application: Application, reporter: Reporter) {
    this.#Stage = Stage;
    this.#application = application;
    this.#reporter = reporter;
  }

  ensureCreated(): void {
    if (this.#stage) return;
    const application = this.#application;
    try {
      const stage = new this.#Stage();
      stage.context = keepAsIs('AbilityStageContext', {
        get config() {
          return appCopyOf(application.config);
        },
        currentHapModuleInfo: { name: MODULE_NAME },
        getApplicationContext: () => application.context,
      });
      if (!this.#hasWarned) warnOfNeverCalled('The AbilityStage', stage, NEVER_CALLED);
      this.#hasWarned = true;
      const creating = stage.onCreate();
      this.#reporter.guard("The AbilityStage's onCreate", () => creating);
      this.#stage = stage;
    } catch (cause) {
      throw stageFailure('onCreate', cause);
    }
  }

  /** The key of the `specified` instance that `want` is for. */
  async keyFor(want: Want): Promise<string> {
    const stage = this.#stage as AbilityStage;
    let key: unknown;
    try {
      key = stage.onAcceptWantAsync ? await stage.onAcceptWantAsync(want) : stage.onAcceptWant(want);
    } catch (cause) {
      throw stageFailure('onAcceptWant', cause);
    }
    if (typeof (key ?? '') !== 'string') throw badArgument('The result of onAcceptWant', 'a string', key);
    return (key ?? '') as string;
  }

  /** Returns a promise if abilities have to wait before they are created. */
  prepare(): Promise<void> | void {
    const stage = this.#stage as AbilityStage;
    const name = stage.onAboutToCreateAbilityAsync ? 'onAboutToCreateAbilityAsync' : 'onAboutToCreateAbility';
    const call = async (): Promise<void> => {
      try {
        await stage[name]?.();
      } catch (cause) {
        throw stageFailure(name, cause);
      }
    };
    this.#preparing ??= { done: stage[name] && call() };
    return this.#preparing.done;
  }

  configurationChanged(): void {
    const config = appCopyOf(this.#application.config);
    this.#reporter.guard("The AbilityStage's onConfigurationUpdate", () => this.#stage?.onConfigurationUpdate(config));
  }

  destroy(): void {
    const stage = this.#stage;
    this.#stage = this.#preparing = undefined;
    this.#reporter.guard("The AbilityStage's onDestroy", () => stage?.onDestroy());
  }
}

function stageFailure(callback: string, cause: unknown): BusinessError {
  return new BusinessError(ErrorCode.AbilityFailed, `The AbilityStage's ${callback} threw: ${messageOf(cause)}`, {
    cause,
  });
}
