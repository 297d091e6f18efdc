/** Shorthands for the tests of AppStorageV2 and PersistenceV2. */

import { PersistenceV2 } from 'arkstage';
import { vi } from 'vitest';
import { appWith, type SimulatedApp } from './simulated-app.ts';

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
export async function inNextRun(app: SimulatedApp, read: () => unknown) {
  await app.settle();
  return (await app.restarted().join()).run(read);
}

/** The calls of the current context's error callback, as they come. */
export function listenForFailures() {
  const failures = [];
  PersistenceV2.notifyOnError((key, reason, message, oldValue) => failures.push({ key, reason, message, oldValue }));
  return failures;
}

export const catchWarnings = () => vi.spyOn(console, 'warn').mockImplementation(() => {});

/** The code of the error that `work` throws. */
export function codeOf(work: () => unknown) {
  try {
    work();
  } catch (error) {
    return error.code;
  }
  return 'nothing thrown';
}
