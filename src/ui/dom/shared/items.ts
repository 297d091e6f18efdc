/** A container's items: its children, and the rows that its lazy loops have not built. */

import type { BuiltRows } from '../../row-protocol.ts';
import type { View } from '../component.ts';

/** A lazy loop among a container's children. */
export interface Loop extends BuiltRows {
  head: View;
  tail: View;
  /** The children between those two spacers. */
  nodes: View[];
  /** How many of the container's items come before it. */
  offset: number;
}

export interface Items {
  count: number;
  /** Each child that is an item, with its index among all items. */
  built: [item: View, index: number][];
  loops: Loop[];
}

export function itemsOf({ children }: View): Items {
  const items: Items = { count: 0, built: [], loops: [] };
  for (let place = 0; place < children.length; place++) {
    const head = children[place];
    const rows = head.type === 'Spacer' ? (head.get('args') as BuiltRows | undefined) : undefined;
    if (rows) {
      const nodes = children.slice(place + 1, place + 1 + rows.indexes.length);
      place += nodes.length + 1;
      items.loops.push({ ...rows, head, tail: children[place], nodes, offset: items.count });
      for (const [each, node] of nodes.entries()) items.built.push([node, items.count + rows.indexes[each]]);
      items.count += rows.total;
    } else if (head.type !== 'More' && head.type !== 'Spacer') items.built.push([head, items.count++]);
  }
  return items;
}
