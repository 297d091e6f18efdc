import { BusinessError, checkFunction, checkString, ErrorCode } from '../../base/errors.ts';
import { OnDemand } from '../../base/on-demand.ts';
import { keepAsIs } from '../../observe/keep-as-is.ts';
import type { Callee, CalleeCallback } from '../calls/types.ts';

export const callerCode = /* @__PURE__ */ new OnDemand(() => import('../by-call/caller.ts'));

/** Makes the object that an ability's own code knows as `this.callee`, which fills `methods`. */
export function createCallee(methods: Map<string, CalleeCallback>): Callee {
  return keepAsIs<Callee>('Callee', {
    on(method, callback) {
      checkString(method, "A method's name");
      checkFunction(callback, 'A listener');
      if (methods.has(method)) throw new BusinessError(ErrorCode.MethodRegistered, `${method} is already registered.`);
      methods.set(method, callback);
    },
    off(method) {
      if (!methods.delete(method))
        throw new BusinessError(ErrorCode.MethodNotRegistered, `${method} is not registered.`);
    },
  });
}
