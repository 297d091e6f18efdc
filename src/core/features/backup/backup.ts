/** `app.exportData` and `app.importData`. docs/export-format.md describes the file. */

import { tagOf } from '../../base/bytes.ts';
import { appStopped, BusinessError, badArgument, ErrorCode, messageOf, someOf } from '../../base/errors.ts';
import { warn } from '../../base/reporter.ts';
import type { Context } from '../../binding/context.ts';
import { graphFrom } from '../../graph/conform.ts';
import { describeGraph } from '../../graph/traverse.ts';
import type { Connection } from '../../sync/connection.ts';
import { checkEnvelope } from './envelope.ts';
import { FileReader } from './file-reader.ts';
import { FileWriter } from './file-writer.ts';
import { Inventory, placeOfKey } from './inventory.ts';
import { refusal } from './refusals.ts';
import { erasureOfDamaged, movesToOpenedKeys, Replacement } from './replacement.ts';
import type { DataOwner } from './saved-data.ts';
import { checkLimits } from './sizes.ts';
import { afterEarlierImports, withImportLock } from './turns.ts';

const MAX_TRIES = 3;

export async function exportData(context: Context, owner: DataOwner): Promise<Blob> {
  const { replica, reporter } = context;
  // The copy shares the replica's segments, so reading it unpacks nothing that the page would then keep.
  const copy = await whenCurrent(context, connectionOf(context), 'exported', () =>
    graphFrom(describeGraph(replica.graph).operations),
  );
  const inventory = new Inventory(copy);
  const file = await new FileWriter(inventory).write(owner);
  for (const name of copy.stores.damaged.names()) {
    const message =
      `The export lacks ${placeOfKey(name)}, since its saved value cannot be read. ` +
      'That value is kept as it is, and importing this file would erase it.';
    reporter.report(new BusinessError(ErrorCode.DamagedRecord, message));
  }
  try {
    checkLimits(inventory);
  } catch (cause) {
    const message = `The export is whole, but too large to be imported. ${messageOf(cause)}`;
    reporter.report(new BusinessError(ErrorCode.OverLimit, message));
  }
  return file;
}

export async function importData(context: Context, owner: DataOwner, file: Blob): Promise<void> {
  if (!/^(Blob|File)$/.test(tagOf(file))) throw badArgument('The argument of importData', 'a Blob or a File', file);
  // The page may stop the app while the file is read, and start another profile, which must not get the data.
  const connection = connectionOf(context);
  await afterEarlierImports(connection, async () => {
    const inventory = await inventoryIn(file, owner);
    await withImportLock(connection.platform, () => replace(context, connection, inventory));
  });
}

async function replace(context: Context, connection: Connection, inventory: Inventory): Promise<void> {
  const { replica } = context;
  await whenCurrent(context, connection, 'replaced', () => {
    const { operations, closed } = new Replacement(replica.graph, replica.ids, inventory);
    replica.replay(operations);
    if (closed.length) warnOfClosed(closed);
  });
  await save(context, connection);
}

/** Waits for the disk, and first mends what has happened between making the replacement and the hub's taking it. */
async function save({ replica }: Context, connection: Connection): Promise<void> {
  for (let triesLeft = MAX_TRIES - 1; ; triesLeft--) {
    await connection.barriers.synced();
    if (!connection.wantsHub) throw appStopped();
    const operations = [...erasureOfDamaged(replica.graph), ...movesToOpenedKeys(replica.graph)];
    if (operations.length) replica.replay(operations);
    try {
      return await connection.barriers.saved();
    } catch (error) {
      // The hub has died before it wrote, and the next one has found a damaged record on the disk again.
      if (!triesLeft || (error as BusinessError).code !== ErrorCode.DamagedRecord) throw error;
    }
  }
}

/** Checks the whole file, and gives its data in the app's version. It changes nothing. */
async function inventoryIn(file: Blob, owner: DataOwner): Promise<Inventory> {
  const version = await checkEnvelope(file, owner);
  const graph = await new FileReader().read(file);
  const inventory = new Inventory(graph);
  try {
    checkLimits(inventory);
  } catch (cause) {
    throw refusal('The file has too much data', messageOf(cause), ErrorCode.OverLimit);
  }
  return version < owner.version && inventory.keys.length ? new Inventory(owner.migrate(graph, version)) : inventory;
}

function connectionOf({ connection }: Context): Connection {
  if (!connection) throw appStopped();
  return connection;
}

/** Calls `work` between two of the app's runs, once the replica has all the saved data. */
async function whenCurrent<T>({ replica }: Context, connection: Connection, verb: string, work: () => T): Promise<T> {
  await connection.barriers.synced();
  if (!connection.wantsHub) throw appStopped();
  if (connection.inbox.confirmed?.origin.diskUnreadAfter !== undefined) {
    throw new BusinessError(
      ErrorCode.StorageFailed,
      `The saved data cannot be ${verb}, since the disk cannot be read. Try again once app.status.storage is 'disk'.`,
    );
  }
  replica.seal();
  return work();
}

function warnOfClosed(names: string[]): void {
  warn(
    'The imported file lacks these open keys, so they are erased and no longer saved: ' +
      `${someOf(names.map(placeOfKey))}. To save them again, call persistProp or connect again.`,
  );
}
