/** Imports take turns, since two replacements that are made from the same data would merge. */

import { IMPORT_LOCK } from '../../base/lock-names.ts';
import type { Platform } from '../../base/platform.ts';
import { ignore, within } from '../../base/waiting.ts';
import type { Connection } from '../../sync/connection.ts';

/** A frozen tab may have the lock, and must not block the others for good. */
const MAX_WAIT_MS = 30_000;

const lastImports = new WeakMap<Connection, Promise<void>>();

/** Calls `work` once the page's earlier imports are over. A small file would otherwise overtake a large one. */
export function afterEarlierImports(connection: Connection, work: () => Promise<void>): Promise<void> {
  const done = Promise.resolve(lastImports.get(connection)).then(work);
  lastImports.set(connection, done.catch(ignore));
  return done;
}

/** Calls `work` while no other tab is importing. */
export async function withImportLock({ locks, clock }: Platform, work: () => Promise<void>): Promise<void> {
  const held = locks.hold(IMPORT_LOCK);
  try {
    await within(clock, MAX_WAIT_MS, held);
    await work();
  } finally {
    held.then((release) => release(), ignore);
  }
}
