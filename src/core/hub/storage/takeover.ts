/** Puts together the state that a hub starts with, from the disk and from the newest copy that a context has. */

import { BusinessError, ErrorCode, someOf } from '../../base/errors.ts';
import { ABSENT } from '../../base/identity.ts';
import { copyObjects } from '../../graph/conform.ts';
import { replaceStandIn, yieldToSaved } from '../../graph/defaults.ts';
import type { Graph } from '../../graph/graph.ts';
import { putKey } from '../../graph/key-operations.ts';
import { parsePropName, quoteKey, RECORD_VALUE } from '../../graph/record-names.ts';
import { recordNames, valueToSave } from '../../graph/saved-values.ts';
import { OPEN } from '../../graph/store.ts';
import {
  areIdentical,
  type Description,
  haveSameData,
  isSameNode,
  reachableFrom,
  standalone,
} from '../../graph/traverse.ts';
import { isId, type Wire } from '../../graph/wire.ts';
import type { Sequence, State } from '../../protocol/messages.ts';
import {
  highest,
  isAhead,
  type LastMutationId,
  LastMutationIds,
  lowest,
  partial,
  persistedPart,
} from '../../protocol/mutation-ids.ts';
import { MAX_TAKEOVERS, type Origin, type Takeover } from '../../protocol/origin.ts';
import { FIRST_STAMP } from '../../protocol/stamp.ts';
import type { LargeStorage } from './large-storage.ts';
import type { Loaded } from './load.ts';
import type { Head } from './stored-format.ts';

/**
 * An epoch's sequence numbers start at the clock's time in microseconds, which puts them after those of any earlier
 * hub, even an unknown one. If the clock has been set back, they start this far after the highest known number.
 */
const SEQUENCE_GAP = 1_000_000;
/** Lower than every sequence number, including the 0 of a record that has none. */
const BEFORE_ALL = -1;
/** Stands for any database that has been saved to. No blank one has this name. */
const SAVED_DATABASE = '';

export interface RecoveredState extends Omit<State, keyof Description> {
  graph: Graph;
}

/** The state that a hub starts with, and what the takeover found on the way. */
export interface Start {
  graph: Graph;
  origin: Origin;
  sequence: Sequence;
  lastMutationIds: LastMutationIds;
  /** The records that have to be written or erased for the disk to match the graph. */
  unsaved: string[];
  /** What has read the disk, if that has much data. */
  large?: LargeStorage;
  /** Why the disk cannot be used. */
  failure?: BusinessError;
  /** Set if saved values have replaced ones in memory. It is reported to the contexts of the previous hub. */
  loss?: BusinessError;
  /** Records that are damaged on disk, but that the recovered state had erased or did not know to be damaged. */
  newlyDamaged?: string[];
  /** Set if the database that the state was saved to has been deleted or cleared. */
  isEmptied?: boolean;
}

export function takeOver(disk: Loaded, recovered: RecoveredState | undefined, epoch: string, now: number): Start {
  const { failure, head, large } = disk;
  const newest = [...disk.writtenAt.values()].reduce((a, b) => Math.max(a, b), head.sequence);
  const after = Math.max(newest, recovered?.sequence ?? 0);
  const sequence = now * 1000 > after ? now * 1000 : after + SEQUENCE_GAP;
  const database = failure ? undefined : disk.isBlank ? head.blank : SAVED_DATABASE;
  const stamp = disk.stamp ?? recovered?.origin.stamp ?? { ...FIRST_STAMP, time: failure && now };
  if (!recovered) {
    const origin = { historyId: epoch, takeovers: [], diskUnreadAfter: failure && BEFORE_ALL, database, stamp };
    return {
      graph: disk.graph,
      origin,
      sequence,
      lastMutationIds: combineMutationIds([], head, false),
      unsaved: [],
      large,
      failure,
    };
  }

  const { graph } = recovered;
  const knowsDiskUpTo = recovered.origin.diskUnreadAfter ?? recovered.sequence;
  const { isOverruled, ...fromDisk } = failure
    ? { isOverruled: false, unsaved: [] }
    : addDisk(recovered, disk, knowsDiskUpTo);
  const formerDatabase = recovered.origin.database;
  const isEmptied = disk.isBlank && formerDatabase !== undefined && formerDatabase !== database;
  const takeover: Takeover = [recovered.sequence, sequence, isOverruled];
  const origin: Origin = {
    historyId: recovered.origin.historyId,
    takeovers: [...recovered.origin.takeovers, takeover].slice(-MAX_TAKEOVERS),
    diskUnreadAfter: failure && knowsDiskUpTo,
    // Until it is written again, an emptied database has to look emptied to the next hub too.
    database: failure || isEmptied ? formerDatabase : database,
    stamp,
  };
  graph.pendingCollection.clear();
  const lastMutationIds = combineMutationIds(recovered.lastMutationIds, head, isOverruled);
  return { graph, origin, sequence, lastMutationIds, large, failure, isEmptied, ...fromDisk };
}

/** Merges what only the disk has into the recovered state. `isOverruled` if that may have undone contexts' writes. */
function addDisk(
  { graph, origin }: RecoveredState,
  disk: Loaded,
  knowsDiskUpTo: Sequence,
): Pick<Start, 'unsaved' | 'loss' | 'newlyDamaged'> & { isOverruled: boolean } {
  const wasUnread = origin.diskUnreadAfter !== undefined;
  const isDiskAhead = !wasUnread && disk.head.sequence > knowsDiskUpTo;
  const newlyDamaged = disk.graph.stores.damaged.names().filter((name) => !graph.stores.damaged.has(name));
  const replaced = addNewerRecords(graph, disk, knowsDiskUpTo, wasUnread);
  if (isDiskAhead) eraseMissingRecords(graph, disk);
  graph.stores.damaged.clear();
  disk.graph.stores.damaged.forEachEntry((value, name) => graph.stores.damaged.put(name, value));
  graph.stores.erasedUnread.clear();
  return {
    isOverruled: isDiskAhead || replaced.length > 0,
    unsaved: differingRecords(graph, disk.graph),
    loss: replaced.length ? replacedError(replaced) : undefined,
    newlyDamaged: wasUnread ? [] : newlyDamaged,
  };
}

/**
 * The last mutation ids for the merge of a recovered state with the disk. Each id covers every write that either side
 * may include, so that none is applied twice. It vouches only for what the merge is sure to have, so that no loss goes
 * unreported.
 */
function combineMutationIds(recovered: LastMutationId[], head: Head, isOverruled: boolean): LastMutationIds {
  const [lastMutationIds, onDisk] = [new LastMutationIds(recovered), new LastMutationIds(head.lastMutationIds)];
  for (const context of new Set([...recovered, ...head.lastMutationIds].map(([id]) => id))) {
    const [ours, disks] = [lastMutationIds.of(context), onDisk.of(context)];
    const saved = persistedPart(disks);
    if (!isAhead(disks, ours) && !(isOverruled && isAhead(ours, saved))) continue;
    const kept = isOverruled ? lowest(persistedPart(ours), saved) : persistedPart(ours);
    // If the disk had no room for some records, anyone's writes may be missing, so its ids vouch for nothing.
    lastMutationIds.note(partial(highest(ours, disks), head.leftOut.length ? kept : highest(kept, saved)));
  }
  return lastMutationIds;
}

/**
 * Copies the records that are newer than the recovered state into the graph. There are such records if the contexts
 * that knew of them have gone, or if they could not be read before.
 *
 * Returns the records that the app changed or erased without having seen their saved values. Those changes were made to
 * defaults, so the saved values replace them.
 */
function addNewerRecords(graph: Graph, disk: Loaded, knowsDiskUpTo: Sequence, wasUnread: boolean): string[] {
  const replaced: string[] = [];
  for (const [name, writtenAt] of disk.writtenAt) {
    const wasDamaged = graph.stores.damaged.has(name);
    if (writtenAt <= knowsDiskUpTo && !wasDamaged) continue;
    const isUnseen = wasUnread || wasDamaged;
    const ours = valueToSave(graph, name);
    const theirs = valueToSave(disk.graph, name) as Wire;
    // A late context may have resubmitted these very objects. Compare them now, before the copy overwrites them.
    const isReverted =
      isUnseen && ours === theirs && !areIdentical(standalone(graph, theirs), standalone(disk.graph, theirs));
    copyObjects(graph, disk.graph, theirs);
    if (isUnseen && ours !== ABSENT) {
      if (isReverted || !haveSameData(graph, appValue(graph, name, ours), appValue(graph, name, theirs))) {
        replaced.push(name);
      }
      replaceStandIn(graph, name, ours, theirs);
    } else if (graph.stores.erasedUnread.has(name)) {
      replaced.push(name);
    }
    putRecord(graph, name, theirs, isUnseen);
  }
  return replaced;
}

/** The disk is newer than the recovered state, so a record that it lacks was erased, unless it had no room for it. */
function eraseMissingRecords(graph: Graph, { graph: disk, head, writtenAt }: Loaded): void {
  const leftOut = new Set(head.leftOut);
  for (const name of recordNames(graph)) {
    if (writtenAt.has(name) || disk.stores.damaged.has(name) || leftOut.has(name)) continue;
    const key = parsePropName(name);
    if (key === undefined) putKey(graph, graph.stores.persistenceV2, name, ABSENT);
    else graph.stores.persistentStorage.policy.erase?.(graph, key);
  }
}

function replacedError(names: string[]): BusinessError {
  return new BusinessError(
    ErrorCode.WritesLost,
    `The saved values of ${someOf(names.map(quoteKey))} can be read again, and replace those that stood in for them. ` +
      'If you have changed or erased them meanwhile, do so again.',
  );
}

function appValue(graph: Graph, name: string, saved: Wire): Wire {
  const record = parsePropName(name) === undefined ? graph.nodeOf(saved) : undefined;
  return record && 'entries' in record ? record.entries.get(RECORD_VALUE) : saved;
}

function putRecord(graph: Graph, name: string, value: Wire, isUnseen: boolean): void {
  const { appStorage, persistentStorage, persistenceV2 } = graph.stores;
  const key = parsePropName(name);
  if (key === undefined) {
    putKey(graph, persistenceV2, name, value);
  } else if (graph.isPersisted(key) || (appStorage.has(key) && !isUnseen)) {
    // If the recovered state does not persist the key, the key became persisted in changes that only the disk has.
    putKey(graph, appStorage, key, value);
    graph.put(persistentStorage.opened, key, OPEN);
    graph.put(persistentStorage, key, ABSENT);
  } else {
    graph.put(persistentStorage, key, value);
    // AppStorage may hold a default, which must not replace the saved value at the next `persistProp`.
    yieldToSaved(graph, key);
  }
}

function differingRecords(graph: Graph, disk: Graph): string[] {
  return [...new Set([...recordNames(graph), ...recordNames(disk)])].filter((name) => {
    const ours = valueToSave(graph, name);
    const theirs = valueToSave(disk, name);
    if (graph.stores.damaged.has(name)) return false;
    if (ours === ABSENT || theirs === ABSENT || !Object.is(graph.resolve(ours), theirs)) return true;
    return isId(theirs) && [...reachableFrom(disk, [theirs])].some((id) => !isSameNode(graph, disk, id));
  });
}
