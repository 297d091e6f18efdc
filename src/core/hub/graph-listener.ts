import type { Graph, GraphListener } from '../model/graph.ts';
import { propName } from '../model/key-operations.ts';
import { ABSENT } from '../values/identity.ts';
import { type Id, isId } from '../values/wire.ts';
import type { Collector } from './collector.ts';
import type { DamageWatch } from './damage.ts';
import type { Saver } from './saver.ts';

/** Tells each of the hub's parts about the changes that concern it. */
export function hubListener(graph: Graph, saver: Saver, damage: DamageWatch, collector: Collector): GraphListener {
  const nodeChanging = (id: Id, mayAttach: boolean): void => {
    saver.nodeChanging(id, mayAttach);
    damage.nodeChanging(id);
  };
  const keyChanging = (diskKey: string): void => {
    saver.keyChanging(diskKey);
    damage.keyChanging(diskKey);
  };
  return {
    entryChanging(table, key, before, value) {
      const name = key as string;
      if (!graph.isRoot(table)) nodeChanging(table.id, isId(value) || isId(key));
      else if (table === graph.saved) saver.keyChanging(propName(name));
      else if (table === graph.damaged && before !== ABSENT) saver.givingUp(name);
      else if (table === graph.records) keyChanging(name);
      else if (table === graph.persisted || (table === graph.app && graph.persisted.has(key))) {
        keyChanging(propName(name));
      }
      if (isId(before) || isId(key)) collector.suspectGarbage();
    },
    itemsChanging(list, start, count) {
      nodeChanging(list.id, true);
      if (count && list.values.slice(start, start + count).some(isId)) collector.suspectGarbage();
    },
    // An object may be replaced within the very batch that defines it.
    nodeAdding: () => collector.suspectGarbage(),
    nodeRemoving: ({ id }) => nodeChanging(id, false),
    saveRequested: (id) => saver.request(id),
  };
}
