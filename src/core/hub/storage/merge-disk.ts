/**
 * Brings a recovered state up to date with the disk. A hub fetches this only if the contexts that had the newest state
 * have not answered, or if some of the disk could not be read.
 */

import { BusinessError, ErrorCode, someOf } from '../../base/errors.ts';
import { ABSENT } from '../../base/identity.ts';
import { copyObjects } from '../../graph/conform.ts';
import { replaceStandIn, yieldToSaved } from '../../graph/defaults.ts';
import type { Graph } from '../../graph/graph.ts';
import { putKey } from '../../graph/key-operations.ts';
import { parsePropName, quoteKey, RECORD_VALUE } from '../../graph/record-names.ts';
import { recordNames, valueToSave } from '../../graph/saved-values.ts';
import { OPEN } from '../../graph/store.ts';
import { areIdentical, haveSameData, standalone } from '../../graph/traverse.ts';
import type { Wire } from '../../graph/wire.ts';
import type { Sequence } from '../../protocol/messages.ts';
import type { Loaded } from './load.ts';
import type { Merged, RecoveredState } from './takeover.ts';

/** Merges what only the disk has into the recovered state. */
export function mergeDisk({ graph, origin, sequence }: RecoveredState, disk: Loaded): Merged {
  const knowsDiskUpTo = origin.diskUnreadAfter ?? sequence;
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
    loss: replaced.length ? replacedError(replaced) : undefined,
    newlyDamaged: wasUnread ? [] : newlyDamaged,
  };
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
