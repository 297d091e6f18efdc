/** Shorthands for the tests of AppStorageV2 and PersistenceV2. */

import { ObservedV2, PersistenceV2, Trace, Type } from 'arkstage';
import { appWith, type SteeredApp } from './steered-app.ts';

/** Connects a key of PersistenceV2, with a new instance for its default. */
export const open = (type, key = 'doc') => PersistenceV2.connect(type, key, () => new type());

/** The same through `globalConnect`. */
export const openGlobal = (type, key = 'doc', options = {}) =>
  PersistenceV2.globalConnect({ type, key, defaultCreator: () => new type(), ...options });

/** The two ways to connect a key of PersistenceV2, and the area that each uses unless told otherwise. */
export const METHODS = [
  { name: 'connect', area: 'module', connect: (type, key?, creator?) => PersistenceV2.connect(type, key, creator) },
  {
    name: 'globalConnect',
    area: 'el2',
    connect: (type, key?, defaultCreator?) => PersistenceV2.globalConnect({ type, key, defaultCreator }),
  },
];

/** An app whose last run did `work`. */
export async function appAfter(work: () => unknown) {
  const [app, context] = await appWith(1);
  context.run(work);
  await app.settle();
  return app.restarted();
}

/** What `read` gives in the next run, if the browser crashes once the app has come to rest. */
export async function inNextRun(app: SteeredApp, read: () => unknown) {
  await app.settle();
  return (await app.restarted().join()).run(read);
}

/** The calls of the current context's error callback, as they come. */
export function listenForFailures() {
  const failures = [];
  PersistenceV2.notifyOnError((key, reason, message, oldValue) => failures.push({ key, reason, message, oldValue }));
  return failures;
}

/** The code of the error that `work` throws. */
export function codeOf(work: () => unknown) {
  try {
    work();
  } catch (error) {
    return error.code;
  }
  return 'nothing thrown';
}

/**
 * Defines a version of an @ObservedV2 class, whose fields are all traced. Values arrive as the version that was defined
 * last, so each run defines its own.
 */
export function version(name, defaults, { types = {}, base = class {} } = {}) {
  const fresh = typeof defaults === 'function' ? defaults : () => structuredClone(defaults);
  class Version extends base {
    constructor() {
      super();
      Object.assign(this, fresh());
    }
  }
  Object.defineProperty(Version, 'name', { value: name });
  for (const field of Object.keys(fresh())) Trace(Version.prototype, field);
  for (const [field, type] of Object.entries(types)) Type(type)(Version.prototype, field);
  return ObservedV2(Version);
}
