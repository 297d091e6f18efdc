/** Puts together the state that a hub starts with, from the disk and from the newest copy that a context has. */

import type { BusinessError } from '../../base/errors.ts';
import { ABSENT } from '../../base/identity.ts';
import type { Graph } from '../../graph/graph.ts';
import { recordNames, valueToSave } from '../../graph/saved-values.ts';
import { type Description, isSameNode, reachableFrom } from '../../graph/traverse.ts';
import { isId } from '../../graph/wire.ts';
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

/** What a merge has found. `isOverruled` if it may have undone contexts' writes. */
export type Merged = Pick<Start, 'loss' | 'newlyDamaged'> & { isOverruled: boolean };

/** Whether the disk has, or may have, anything that the state lacks. After most changes of hub it has not. */
export function needsMerge({ graph, origin, sequence }: RecoveredState, disk: Loaded): boolean {
  const hasDamage = graph.stores.damaged.size > 0 || disk.graph.stores.damaged.size > 0;
  return !disk.failure && (hasDamage || origin.diskUnreadAfter !== undefined || newestOn(disk) > sequence);
}

/** If the state `needsMerge`, call `mergeDisk` first, and pass its result. */
export function takeOver(
  disk: Loaded,
  recovered: RecoveredState | undefined,
  merged: Merged | undefined,
  epoch: string,
  now: number,
): Start {
  const { failure, head, large } = disk;
  const after = Math.max(newestOn(disk), recovered?.sequence ?? 0);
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
  const { isOverruled = false, ...found } = merged ?? {};
  const unsaved = failure ? [] : differingRecords(graph, disk.graph);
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
  return { graph, origin, sequence, lastMutationIds, large, failure, isEmptied, unsaved, ...found };
}

function newestOn({ writtenAt, head }: Loaded): Sequence {
  return [...writtenAt.values()].reduce((a, b) => Math.max(a, b), head.sequence);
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

function differingRecords(graph: Graph, disk: Graph): string[] {
  return [...new Set([...recordNames(graph), ...recordNames(disk)])].filter((name) => {
    const ours = valueToSave(graph, name);
    const theirs = valueToSave(disk, name);
    if (graph.stores.damaged.has(name)) return false;
    if (ours === ABSENT || theirs === ABSENT || !Object.is(graph.resolve(ours), theirs)) return true;
    return isId(theirs) && [...reachableFrom(disk, [theirs])].some((id) => !isSameNode(graph, disk, id));
  });
}
