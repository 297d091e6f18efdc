import { preview } from '../core/features/lost-updates/wording.ts';
import type { Graph } from '../core/graph/graph.ts';
import { pathOfEntry } from '../core/graph/paths.ts';
import { areIdentical, standalone } from '../core/graph/traverse.ts';
import type { SimulatedContext } from './browser/context.ts';

/** Says where two replicas of one profile differ, if any do. */
export function findDivergence(members: SimulatedContext[]): string | undefined {
  for (const other of members) {
    const first = members.find(({ home }) => home === other.home) as SimulatedContext;
    if (first === other) continue;
    const [ours, theirs] = [first, other].map(({ context }) => context.replica.graph);
    for (const [index, table] of ours.dataStores.entries()) {
      const counterpart = theirs.dataStores[index];
      for (const key of new Set([...table.entries.keys(), ...counterpart.entries.keys()]) as Set<string>) {
        const dataIn = (graph: Graph): ReturnType<typeof standalone> =>
          standalone(graph, graph.dataStores[index].entries.get(key));
        if (table.has(key) === counterpart.has(key) && areIdentical(dataIn(ours), dataIn(theirs))) continue;
        return (
          `${pathOfEntry(ours, { table, key })} is ${preview(ours, table.get(key))} in ${first.thread.name}, ` +
          `and ${preview(theirs, counterpart.get(key))} in ${other.thread.name}`
        );
      }
    }
  }
  return undefined;
}
