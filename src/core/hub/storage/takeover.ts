/** Puts together the state that a hub starts with, from the disk and from the newest copy that a context has. */

import { BusinessError, ErrorCode, someOf } from '../../base/errors.ts';
import { ABSENT } from '../../base/identity.ts';
import { aliasToWinner } from '../../graph/aliases.ts';
import { conformNode } from '../../graph/conform.ts';
import { markUnwritten } from '../../graph/defaults.ts';
import type { Graph } from '../../graph/graph.ts';
import { idScopeOf, RETAINED } from '../../graph/id-scopes.ts';
import { putKey } from '../../graph/key-operations.ts';
import type { Node } from '../../graph/nodes.ts';
import { parsePropName, quoteKey, RECORD_VALUE } from '../../graph/record-names.ts';
import { OPEN } from '../../graph/store.ts';
import { areIdentical, haveSameData, reachableFrom, standalone } from '../../graph/traverse.ts';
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
import type { Loaded } from './load.ts';
import { type Head, recordNames, valueToSave } from './stored-format.ts';

/**
 * An epoch's sequence numbers count from the clock's microseconds, which puts them after those of a hub that nobody here has
 * heard of. If the clock has been set back, they start this far after the last that is known.
 */
const SEQUENCE_GAP = 1_000_000;
/** Even a record with no sequence number counts as later than this. */
const BEFORE_ALL = -1;
/** Stands for any database that has been saved to. No blank one has this name. */
const SAVED_DATABASE = '';

export interface RecoveredState extends Omit<State, 'operations'> {
  graph: Graph;
}

export interface Start {
  graph: Graph;
  origin: Origin;
  sequence: Sequence;
  lastMutationIds: LastMutationIds;
  /** The records that the disk has yet to get or lose. */
  unsaved: string[];
  /** Why the disk cannot be used. */
  failure?: BusinessError;
  /** For the contexts that were there before: their values have given way to saved ones. */
  loss?: BusinessError;
  /** Damaged records that the contexts had given up, or not heard of. */
  newlyDamaged?: string[];
  /** Set if the database that the state was saved to has been deleted or cleared. */
  isEmptied?: boolean;
}

export function takeOver(disk: Loaded, recovered: RecoveredState | undefined, epoch: string, now: number): Start {
  const { failure, head } = disk;
  const newest = [...disk.writtenAt.values()].reduce((a, b) => Math.max(a, b), head.sequence);
  const after = Math.max(newest, recovered?.sequence ?? 0);
  const sequence = now * 1000 > after ? now * 1000 : after + SEQUENCE_GAP;
  const database = failure ? undefined : disk.isBlank ? head.blank : SAVED_DATABASE;
  if (!recovered) {
    const origin = { historyId: epoch, takeovers: [], diskUnreadAfter: failure && BEFORE_ALL, database };
    return {
      graph: disk.graph,
      origin,
      sequence,
      lastMutationIds: combineMutationIds([], head, false),
      unsaved: [],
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
  };
  graph.pendingCollection.clear();
  const lastMutationIds = combineMutationIds(recovered.lastMutationIds, head, isOverruled);
  return { graph, origin, sequence, lastMutationIds, failure, isEmptied, ...fromDisk };
}

/** Lays over the contexts' state what only the disk has. It `isOverruled` if that may have undone writes of theirs. */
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
 * The last mutation ids for a state that is made of a context's, which has the last mutation ids `recovered`, and of the disk's records.
 * Each covers every write that either part may include, and vouches only for what the combination is sure to have.
 */
function combineMutationIds(recovered: LastMutationId[], head: Head, isOverruled: boolean): LastMutationIds {
  const [lastMutationIds, onDisk] = [new LastMutationIds(recovered), new LastMutationIds(head.lastMutationIds)];
  for (const context of new Set([...recovered, ...head.lastMutationIds].map(([id]) => id))) {
    const [ours, disks] = [lastMutationIds.of(context), onDisk.of(context)];
    const saved = persistedPart(disks);
    if (!isAhead(disks, ours) && !(isOverruled && isAhead(ours, saved))) continue;
    const kept = isOverruled ? lowest(persistedPart(ours), saved) : persistedPart(ours);
    // Nobody knows whose writes are missing from the records that the disk had no room for.
    lastMutationIds.note(partial(highest(ours, disks), head.leftOut.length ? kept : highest(kept, saved)));
  }
  return lastMutationIds;
}

/**
 * The disk is ahead if the contexts that knew more have gone, or if it could not be read before. Returns the names of
 * the records that the app had changed or erased without having seen them. Such changes rest on defaults, and lose as
 * those do.
 */
function addNewerRecords(graph: Graph, disk: Loaded, knowsDiskUpTo: Sequence, wasUnread: boolean): string[] {
  const replaced: string[] = [];
  for (const [name, writtenAt] of disk.writtenAt) {
    const wasDamaged = graph.stores.damaged.has(name);
    if (writtenAt <= knowsDiskUpTo && !wasDamaged) continue;
    const isUnseen = wasUnread || wasDamaged;
    const ours = valueToSave(graph, name);
    const theirs = valueToSave(disk.graph, name) as Wire;
    // A context that came late may have brought these very objects back, and copying leaves nothing to compare.
    const isReverted =
      isUnseen && ours === theirs && !areIdentical(standalone(graph, theirs), standalone(disk.graph, theirs));
    copyObjects(graph, disk.graph, theirs);
    if (isUnseen && ours !== ABSENT) {
      if (isReverted || !haveSameData(graph, appValue(graph, name, ours), appValue(graph, name, theirs))) {
        replaced.push(name);
      }
      if (isId(ours))
        aliasToWinner(graph, { table: graph.stores.appStorage, key: name }, idScopeOf(ours), ours, theirs);
    } else if (graph.stores.erasedUnread.has(name)) {
      replaced.push(name);
    }
    putRecord(graph, name, theirs, isUnseen);
  }
  return replaced;
}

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

function copyObjects(graph: Graph, from: Graph, value: Wire): void {
  const ids = reachableFrom(from, [value]);
  for (const id of ids) graph.removeAlias(id);
  for (const id of ids) conformNode(graph, from.nodes.get(id) as Node);
}

function putRecord(graph: Graph, name: string, value: Wire, isUnseen: boolean): void {
  const { appStorage, persistentStorage, persistenceV2 } = graph.stores;
  const key = parsePropName(name);
  if (key === undefined) {
    putKey(graph, persistenceV2, name, value);
  } else if (graph.isPersisted(key) || (appStorage.has(key) && !isUnseen)) {
    // If the key is not persisted here, it was in the part of the order that only the disk has seen.
    putKey(graph, appStorage, key, value);
    graph.put(persistentStorage.opened, key, OPEN);
    graph.put(persistentStorage, key, ABSENT);
  } else {
    graph.put(persistentStorage, key, value);
    // What AppStorage holds may be a default, which must not replace this at the next persistProp.
    if (appStorage.has(key) && !appStorage.unwritten.has(key)) markUnwritten(graph, appStorage, key, RETAINED);
  }
}

function differingRecords(graph: Graph, disk: Graph): string[] {
  return [...new Set([...recordNames(graph), ...recordNames(disk)])].filter((name) => {
    const ours = valueToSave(graph, name);
    const theirs = valueToSave(disk, name);
    if (graph.stores.damaged.has(name)) return false;
    return ours === ABSENT || theirs === ABSENT || !areIdentical(standalone(graph, ours), standalone(disk, theirs));
  });
}
