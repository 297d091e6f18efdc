import { BusinessError, ErrorCode } from '../core/base/errors.ts';
import { Context } from '../core/binding/context.ts';

/**
 * For the scenario's own code. It may make observed objects, but a store here would be nobody's, and silently empty.
 */
export function contextWithoutStores(): Context {
  const get = (): never => {
    throw new BusinessError(
      ErrorCode.NoApp,
      "The scenario itself has no stores. Use them inside a context: await context.run(() => AppStorage.get('key')).",
    );
  };
  return Object.defineProperties(new Context(), { part: { get } });
}
