import { badArgument, checkObject } from '../../base/errors.ts';
import type { SharedStore } from './shared-store.ts';

export interface KeyWithDefault {
  key: string;
  defaultValue: unknown;
}

/** Checks every entry before any is used, so that a bad one changes nothing. */
export function checkDefaults(store: SharedStore, list: readonly KeyWithDefault[], method: string): void {
  if (!Array.isArray(list)) throw badArgument(`The argument of ${method}`, 'an array', list);
  for (const entry of list as readonly KeyWithDefault[]) {
    checkObject(entry, `Each entry of ${method}`, "{ key: 'score', defaultValue: 0 }");
    store.checkDefault(entry.key, entry.defaultValue);
  }
}
