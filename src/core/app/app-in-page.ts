import type { Platform, Random } from '../base/platform.ts';
import type { Context } from '../binding/context.ts';
import type { Connection } from '../sync/connection.ts';
import type { DataOptions } from './types.ts';

/** What the code that is fetched on demand needs of a `RunningApp`. */
export interface AppInPage {
  readonly options: DataOptions & { bundleName: string };
  readonly context: Context;
  readonly connection: Connection;
  readonly host: { platform: Platform; random: Random };
}
