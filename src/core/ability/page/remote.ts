import { BusinessError, ErrorCode } from '../../base/errors.ts';
import { keepAsIs } from '../../observe/keep-as-is.ts';
import { isCallback } from '../calls/marks.ts';
import { type Packed, pack } from '../calls/pack.ts';
import type { Remote } from './types.ts';

/** Names that `await`, JSON.stringify, Vue and the like look up on any object, and must not take for the ability's. */
const PROBED = /^(then$|toJSON$|__v_)/;

export function createRemote<T>(invoke: (method: string, args: unknown[]) => Promise<unknown>): Remote<T> {
  const remote = new Proxy({} as Remote<T>, {
    get(target, method) {
      if (typeof method === 'symbol' || method in target || PROBED.test(method)) return Reflect.get(target, method);
      return async (...args: unknown[]) => invoke(method, args);
    },
  });
  return keepAsIs('Remote', remote);
}

/** Packs the arguments of `AbilityCalls.invoke`. */
export function packCall(method: string, args: unknown[]): Packed {
  const placeOf = (position: number): string => `Argument ${position} of remote.${method}`;
  const index = args.findIndex((arg) => typeof arg === 'function' && !isCallback(arg));
  if (index < 0) return pack([method, ...args], placeOf);
  throw new BusinessError(ErrorCode.UnsupportedValue, `${placeOf(index + 1)} is a function. Wrap it in callback().`);
}
