import { hasValueKeys, type Id } from '../../base/kinds.ts';
import type { Graph } from '../../graph/graph.ts';
import { List, type Node } from '../../graph/nodes.ts';
import { isId, type Wire } from '../../graph/wire.ts';
import type { Changes } from '../../sync/changes.ts';

export interface Dropped {
  holder: Node;
  /** Undefined for an array. */
  key: Wire;
  ids: Id[];
}

/** The references to objects that a rebase has taken out of a holder, and those that it has put into one. */
export class DroppedReferences {
  readonly dropped: Dropped[] = [];
  /** The new holder of each object that has got one. */
  readonly attached = new Map<Id, Node>();

  constructor(graph: Graph, { tables, lists, added }: Changes) {
    const attach = (wire: unknown, holder: Node): void => {
      if (isId(wire)) this.attached.set(graph.resolve(wire), holder);
    };
    const drop = (holder: Node, key: Wire, wires: unknown[]): void => {
      const ids = wires.filter(isId).map((id) => graph.resolve(id));
      if (ids.length) this.dropped.push({ holder, key, ids });
    };
    for (const [id, { before }] of tables) {
      const table = graph.nodes.get(id);
      if (!table || table instanceof List) continue;
      for (const [key, was] of before) {
        const now = table.get(key);
        const isObjectKey = isId(key) && hasValueKeys(table.kind);
        if (was === now || !(isObjectKey || isId(was) || isId(now))) continue;
        drop(table, key, isObjectKey && !table.has(key) ? [was, key] : [was]);
        attach(now, table);
        if (isObjectKey && table.has(key)) attach(key, table);
      }
    }
    for (const [id, edited] of lists) {
      const list = graph.nodes.get(id);
      if (!(list instanceof List)) continue;
      const changes = edited.changesIn(list);
      const wires = changes.flatMap(({ gone }) => gone);
      drop(list, undefined, wires);
      for (const { items } of changes) for (const wire of items) attach(wire, list);
    }
    if (this.dropped.length) for (const node of added) node.forEachReference((id) => attach(id, node));
  }
}
