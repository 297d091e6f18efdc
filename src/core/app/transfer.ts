/** `exportData` and `importData`. It is fetched when one of them is first called. */

import { appStopped } from '../base/errors.ts';
import { exportData, importData } from '../features/backup/backup.ts';
import type { DataOwner } from '../features/backup/saved-data.ts';
import { runMigrations } from '../features/migrations/run-migrations.ts';
import type { AppInPage } from './app-in-page.ts';

export function exportFrom(app: AppInPage): Promise<Blob> {
  return exportData(app.context, ownerOf(app));
}

export function importInto(app: AppInPage, file: Blob): Promise<void> {
  return importData(app.context, ownerOf(app), file);
}

function ownerOf({ options, context, connection, host }: AppInPage): DataOwner {
  // By now the page may be running another profile, whose data is not this app's to read or replace.
  if (context.connection !== connection) throw appStopped();
  return {
    bundleName: options.bundleName,
    version: options.version ?? 1,
    migrate(saved, from) {
      const migration = runMigrations(saved, from, { ...options, page: context, random: host.random });
      migration.report();
      return migration.graph;
    },
  };
}
