import { BusinessError, ErrorCode } from '../../base/errors.ts';
import { keepAsIs } from '../../observe/keep-as-is.ts';
import type { Remote } from './types.ts';

/** Names that `await`, JSON.stringify, Vue and the like look up on any object, and must not take for the ability's. */
const PROBED = /^(then$|toJSON$|__v_)/;

export function createRemote<T>(invoke: (method: string, args: unknown[]) => Promise<unknown>): Remote<T> {
  const remote = new Proxy({} as Remote<T>, {
    get(target, method) {
      if (typeof method === 'symbol' || method in target || PROBED.test(method)) return Reflect.get(target, method);
      return async (...args: unknown[]) => {
        const index = args.findIndex((arg) => typeof arg === 'function');
        if (index < 0) return invoke(method, args);
        throw new BusinessError(
          ErrorCode.UnsupportedValue,
          `${argumentPlace(method, index + 1)} is a function, which cannot cross to a worker. ` +
            'Have the ability write to AppStorage, and watch that key.',
        );
      };
    },
  });
  return keepAsIs('Remote', remote);
}

export function argumentPlace(method: string, position: number): string {
  return `Argument ${position} of remote.${method}`;
}
