/** Gives a scenario's code a `navigator` with simulated locks. All other code finds what it had, or nothing. */

import type { Cancel } from '../../core/base/platform.ts';
import type { LockClient } from './lock-client.ts';
import { lockRequestFrom } from './lock-request.ts';

/** For Node 20, which has none. A library that finds a `navigator` goes on to read these. */
const PLAIN_NAVIGATOR = {
  userAgent: 'Node.js',
  platform: '',
  language: 'en-US',
  languages: ['en-US'],
  hardwareConcurrency: 1,
};

/** `currentClient` gives the calling code's client, if that code belongs to a scenario. */
export function installNavigator(currentClient: () => LockClient | undefined): Cancel {
  const locks = lockManagerFor(currentClient);
  const views = new WeakMap<object, object>();
  // Stands in for the global object, and so also keeps what is assigned to `navigator` in the meantime.
  const outer: { navigator?: object } = {};
  copyNavigator(globalThis, outer);
  const get = (): unknown => {
    const real: object | undefined = Reflect.get(outer, 'navigator', globalThis);
    if (!currentClient()) return real;
    const base = real ?? PLAIN_NAVIGATOR;
    if (!views.has(base)) views.set(base, withLocks(base, locks));
    return views.get(base);
  };
  const set = (value: object): void => {
    outer.navigator = value;
  };
  Reflect.defineProperty(globalThis, 'navigator', { get, set, configurable: true });
  // Somebody's stub may have come since, and is theirs to remove.
  return () =>
    Object.getOwnPropertyDescriptor(globalThis, 'navigator')?.get === get && copyNavigator(outer, globalThis);
}

function copyNavigator(from: object, to: object): void {
  const descriptor = Object.getOwnPropertyDescriptor(from, 'navigator');
  if (descriptor) Object.defineProperty(to, 'navigator', descriptor);
  else Reflect.deleteProperty(to, 'navigator');
}

/** It finds its client at each call, since a module that keeps it is shared by all contexts and runs. */
function lockManagerFor(currentClient: () => LockClient | undefined): object {
  const client = (): LockClient => {
    const found = currentClient();
    if (found) return found;
    throw new DOMException('This navigator.locks is simulated, and works only in a scenario.', 'InvalidStateError');
  };
  return {
    request: async (...args: unknown[]): Promise<unknown> => client().request(lockRequestFrom(args)),
    query: async (): Promise<LockManagerSnapshot> => client().query(),
  };
}

/** A navigator's getters and methods use private fields, so they are called on the real one. */
function withLocks(real: object, locks: object): object {
  return new Proxy(Object.create(real, { locks: { value: locks, enumerable: true } }), {
    get(_, key) {
      const value: unknown = key === 'locks' ? locks : Reflect.get(real, key);
      if (typeof value !== 'function' || key === 'constructor') return value;
      return new Proxy(value, { apply: (method, _self, args) => Reflect.apply(method, real, args) });
    },
    set: (_, key, value) => Reflect.set(real, key, value),
  });
}
