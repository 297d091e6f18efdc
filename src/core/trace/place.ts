/** A place is a node and a key. In a list the key is a slot, or LENGTH. */

import { List, type Node } from '../model/nodes.ts';
import { ABSENT, type Absent } from '../values/identity.ts';
import type { Wire } from '../values/wire.ts';

export const LENGTH = 'length';

/** `index` is where in a list to look first. */
export function valueAt(node: Node, key: Wire, index = 0): Wire | Absent {
  if (!(node instanceof List)) return node.get(key);
  if (key === LENGTH) return node.length;
  const found = node.indexOf(key as number, index);
  return found < 0 ? ABSENT : node.values[found];
}
