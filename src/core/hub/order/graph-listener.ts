import { ABSENT } from '../../base/identity.ts';
import type { Id } from '../../base/kinds.ts';
import type { Graph, GraphListener } from '../../graph/graph.ts';
import { Store } from '../../graph/store.ts';
import { isId } from '../../graph/wire.ts';
import type { DamageWatch } from '../storage/damage.ts';
import type { Saver } from '../storage/saver.ts';
import type { Collector } from './collector.ts';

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
      const { persistentStorage, damaged } = graph.stores;
      const name = key as string;
      const store = table === persistentStorage.opened ? persistentStorage : table;
      const record = store instanceof Store ? store.policy.recordOf?.(graph, name) : undefined;
      if (record !== undefined) keyChanging(record);
      else if (table === damaged && before !== ABSENT) saver.givingUp(name);
      else if (!graph.isRoot(table)) nodeChanging(table.id, isId(value) || isId(key));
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
