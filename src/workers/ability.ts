import type { UIAbility } from '../core/ability/common/ui-ability.ts';
import { serveAbility } from '../core/ability/worker/serve-ability.ts';
import { browserPlatform } from '../core/base/browser-platform.ts';
import { BusinessError, checkFunction, ErrorCode } from '../core/base/errors.ts';
import { fetched } from '../core/base/on-demand.ts';
import type { Port } from '../core/base/platform.ts';
import { currentContext } from '../core/binding/current-context.ts';

/**
 * Makes this worker an ability. Call it at the top of the worker's entry file. With Vite you need no such file:
 * import the ability's module with `?ability`.
 *
 * @param load Imports the ability's module. It is called once the app's state and saved data are loaded, so the
 * module's top-level code can use them.
 * @example
 * runAbility(() => import('./Notes.ts'));
 */
export function runAbility(load: () => Promise<{ default: new () => UIAbility }>): void {
  checkFunction(load, "The argument of runAbility, as in runAbility(() => import('./Notes.ts')),");
  if (!('DedicatedWorkerGlobalScope' in globalThis)) {
    throw new BusinessError(
      ErrorCode.BadArgument,
      "runAbility belongs in a worker's entry file. Give startApp a `worker` function that starts that file.",
    );
  }
  const context = currentContext();
  serveAbility(self as unknown as Port, load, context, {
    platformAt: (site) => browserPlatform(globalThis, site),
    gateGlobals: async () => (await fetched(import('./serial-globals.ts'))).gateGlobals(context),
  });
}
