/** Takes the hub's data to the page's version, before the page joins. It is fetched only when there is need. */

import { BusinessError, ErrorCode } from '../base/errors.ts';
import { pause } from '../base/waiting.ts';
import { runMigrations } from '../features/migrations/run-migrations.ts';
import { graphFrom } from '../graph/conform.ts';
import { recordNames } from '../graph/saved-values.ts';
import type { HubCaller } from '../protocol/messages.ts';
import type { AppInPage } from './app-in-page.ts';

const MAX_TRIES = 12;
const FIRST_PAUSE_MS = 10;
const FIRST_HOLD_MS = 1000;

/**
 * The steps run on a copy of the hub's state, so that nobody sees their writes unless all of them succeed. If the
 * state changes meanwhile, the hub holds the other contexts back, and the steps run again on a new copy.
 */
export async function upgrade(app: AppInPage, hub: HubCaller): Promise<void> {
  const { version = 1 } = app.options;
  const { clock } = app.host.platform;
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const startedAt = clock.now();
    const { origin, sequence, operations } = await hub.call('state', []);
    if (origin.stamp.version >= version) return;
    const graph = graphFrom(operations);
    const hasSavedData = recordNames(graph).length > 0 || graph.stores.damaged.size > 0;
    // While the disk cannot be read, a migration cannot be saved. It would still disconnect the older tabs, and they
    // may hold the only copy of their changes.
    if (hasSavedData && origin.diskUnreadAfter !== undefined) throw diskUnreadable(version);
    const migration = runMigrations(graph, hasSavedData ? origin.stamp.version : version, {
      ...app.options,
      page: app.context,
      random: app.host.random,
    });
    const pauseMs = FIRST_PAUSE_MS * 2 ** tries;
    const holdMs = FIRST_HOLD_MS + 2 * pauseMs + 4 * (clock.now() - startedAt);
    if (await hub.call('upgrade', [version, sequence, migration.operations, holdMs])) return migration.report();
    await pause(clock, pauseMs);
  }
  throw new BusinessError(
    ErrorCode.MigrationFailed,
    `The data could not be migrated to version ${version}, since it kept changing. Close the app's other tabs and reload.`,
  );
}

function diskUnreadable(version: number): BusinessError {
  return new BusinessError(
    ErrorCode.StorageFailed,
    `The data of the app's other tabs cannot be migrated to version ${version} while the saved data cannot be opened. ` +
      'Allow this site to store data, or close those tabs, and reload.',
  );
}
