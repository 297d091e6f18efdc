/** A place is a node and a key. In a list the key is an element id. */

import { ABSENT, type Absent } from '../../base/identity.ts';
import { ID_MARK } from '../../base/kinds.ts';
import type { List, Node } from '../../graph/nodes.ts';
import type { Wire } from '../../graph/wire.ts';

/** The key for a list's length or a table's number of entries. No value is encoded like this. */
export const SIZE = `${ID_MARK}size`;

/** `instanceof` would fail in `read-notes.ts`, which is bundled with its own copy of `List`. */
export function isList(node: Node): node is List {
  return node.kind === 'array';
}

/** `index` is where in a list to look first. */
export function valueAt(node: Node, key: Wire, index = 0): Wire | Absent {
  if (!isList(node)) return key === SIZE ? node.size : node.get(key);
  if (key === SIZE) return node.length;
  const found = node.indexOf(key as number, index);
  return found < 0 ? ABSENT : node.values[found];
}
