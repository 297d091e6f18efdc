import type { Connection } from '../connection/connection.ts';
import type { Context } from '../context.ts';
import type { AbilityInstance } from '../launch/ability-instance.ts';
import type { Platform } from '../platform.ts';

/** What an inspector needs of a page's app, and the App itself does not offer. */
export interface Insides {
  context: Context;
  connection: Connection;
  platform: Platform;
  instances: ReadonlySet<AbilityInstance>;
}

/** By App. */
export const insidesOf = new WeakMap<object, Insides>();
