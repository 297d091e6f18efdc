import { BusinessError, ErrorCode } from '../../base/errors.ts';
import type { Context } from '../../binding/context.ts';
import { keepAsIs } from '../../observe/keep-as-is.ts';
import type { UIAbilityContext } from '../common/ability-context.ts';
import { toCallbackOrPromise } from '../common/async-callback.ts';
import { appCopyOf, checkColorMode } from '../common/configuration.ts';
import type { ColorMode } from '../common/configuration-constant.ts';
import { Emitter } from '../common/event-hub.ts';
import { type AbilityResult, checkResult, checkWant, MODULE_NAME, type Want } from '../common/want.ts';
import { callerCode } from './callee.ts';
import type { PageChannel, RunningAbility } from './running-ability.ts';

/** Makes the object that an ability's own code knows as `this.context`. */
export function createAbilityContext(ability: RunningAbility, page: PageChannel, owner: Context): UIAbilityContext {
  /** A wrong argument throws at once; every other failure goes to the promise or the callback. */
  function attempt<T>(args: unknown[], work: () => Promise<T>): Promise<T> | undefined {
    const gone = (): Error =>
      new BusinessError(ErrorCode.AbilityGone, 'This ability has ended, and its context with it.');
    const outcome = new Promise<T>((resolve, reject) => (ability.phase === 'ended' ? reject(gone()) : resolve(work())));
    return toCallbackOrPromise(owner, args, outcome);
  }

  return keepAsIs('UIAbilityContext', {
    get config() {
      return appCopyOf(ability.config);
    },
    abilityInfo: ability.info,
    currentHapModuleInfo: { name: MODULE_NAME },
    windowStage: ability.window.stage,
    eventHub: new Emitter(owner.reporter),
    startAbility(want: Want, ...rest: unknown[]) {
      checkWant(want);
      return attempt(rest, () => page.call('start', [want], () => 'want'));
    },
    startAbilityForResult(want: Want, ...rest: unknown[]) {
      checkWant(want);
      return attempt(rest, () => page.call('startForResult', [want], () => 'want'));
    },
    startAbilityByCall(want: Want) {
      checkWant(want);
      return attempt([], async () => {
        const link = await page.call('startByCall', [want], () => 'want');
        return (await callerCode.need()).createCaller(owner, link);
      });
    },
    terminateSelf: (...args: unknown[]) => attempt(args, async () => ability.terminate()),
    terminateSelfWithResult(result: AbilityResult, ...rest: unknown[]) {
      checkResult(result);
      return attempt(rest, async () => ability.terminate(result));
    },
    isTerminating: () => ability.phase !== 'running',
    setColorMode(mode: ColorMode) {
      checkColorMode(mode);
      ability.setColorMode(mode);
    },
    getApplicationContext: () => ability.application.context,
  } as UIAbilityContext);
}
