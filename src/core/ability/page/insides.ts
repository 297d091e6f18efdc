import type { Platform } from '../../base/platform.ts';
import type { Context } from '../../binding/context.ts';
import type { Connection } from '../../sync/connection.ts';
import type { PageAbility } from './ability-instance.ts';

/** What an inspector needs of a page's app, and the App itself does not offer. */
export interface Insides {
  context: Context;
  connection: Connection;
  platform: Platform;
  instances: ReadonlySet<PageAbility>;
}

/** Keyed by the App that `startApp` returned. */
export const insidesOf = new WeakMap<object, Insides>();
