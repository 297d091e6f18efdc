import { BusinessError, ErrorCode, someOf } from '../errors.ts';
import type { Graph } from '../model/graph.ts';
import type { Table } from '../model/nodes.ts';
import { pathOfEntry } from '../model/places.ts';
import { areIdentical, standalone } from '../model/traverse.ts';
import type { Wire } from '../values/wire.ts';

/**
 * For a context that joins a hub which has missed some of its writes. The result, called afterwards, names the keys
 * that are no longer as they were. Whether the lost writes were the ones to those keys cannot be told.
 */
export function watchForLosses(graph: Graph): () => string[] {
  const isPersisted = (table: Table, key: string): boolean => table === graph.app && graph.persisted.has(key);
  const before = graph.stores.flatMap((table) =>
    Array.from(table.entries as Map<string, Wire>, ([key, value]) => ({
      entry: { table, key },
      data: standalone(graph, value),
      wasPersisted: isPersisted(table, key),
    })),
  );
  return () => {
    const changed = before.filter(
      ({ entry: { table, key }, data, wasPersisted }) =>
        !table.has(key) ||
        (wasPersisted && !isPersisted(table, key)) ||
        !areIdentical(data, standalone(graph, table.entries.get(key))),
    );
    return changed.map(({ entry }) => pathOfEntry(graph, entry));
  };
}

export function writesLost(keys: string[]): BusinessError {
  return new BusinessError(
    ErrorCode.WritesLost,
    'The hub was replaced while this context could not answer, and the new one lacks some of its changes. ' +
      `Check ${someOf(keys) || 'the persisted keys that it last changed or erased'}, and make those changes again.`,
  );
}

export function transactionInDoubt(): BusinessError {
  return new BusinessError(
    ErrorCode.WritesLost,
    'This transaction was committed by a hub that then died, and only some of its writes may have survived. ' +
      'Check what it changed before running it again.',
  );
}

export function stoppedTooSoon(): BusinessError {
  return new BusinessError(
    ErrorCode.WritesLost,
    "The app was stopped before any hub had taken and saved this page's last changes. " +
      'To be sure of them, await saved() before stop().',
  );
}
