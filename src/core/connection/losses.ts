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
export function watchForLosses(graph: Graph): () => BusinessError | undefined {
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
    if (!changed.length) return undefined;
    return new BusinessError(
      ErrorCode.WritesLost,
      'The hub was replaced while this context could not answer, and the new one lacks some of its changes. ' +
        `Check ${someOf(changed.map(({ entry }) => pathOfEntry(graph, entry)))}, and make those changes again.`,
    );
  };
}
