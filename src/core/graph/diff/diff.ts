/** Finds the writes that give a node the contents that it should have. */

import { difference } from '../../base/arrays.ts';
import { bytesDiffer } from '../../base/bytes.ts';
import { ABSENT, type Absent } from '../../base/identity.ts';
import type { List, Table } from '../nodes.ts';
import type { Wire } from '../wire.ts';
import { ListDraft } from './list-draft.ts';

export function diffTable(table: Table, contents: Wire[]): [key: Wire, value: Wire | Absent][] {
  if (table.kind === 'opaque') return bytesDiffer(table.get('value'), contents[1]) ? [['value', contents[1]]] : [];
  const wanted = new Map<Wire, Wire>();
  for (let i = 0; i < contents.length; i += 2) wanted.set(contents[i], contents[i + 1]);
  const writes: [Wire, Wire | Absent][] = [];
  const kept: Wire[] = [];
  for (const key of table.entries.keys()) {
    if (!wanted.has(key)) writes.push([key, ABSENT]);
    else if (keepsOrder(table, key)) kept.push(key);
  }
  // Entries can only be appended, so from the first that is out of place each has to be removed and added again.
  let next = 0;
  for (const [key, value] of wanted) {
    let isOutOfPlace = false;
    if (keepsOrder(table, key)) {
      while (next < kept.length && !Object.is(kept[next], key)) next++;
      isOutOfPlace = next++ >= kept.length && table.has(key);
    }
    if (isOutOfPlace) writes.push([key, ABSENT]);
    if (isOutOfPlace || !Object.is(table.get(key), value)) writes.push([key, value]);
  }
  return writes;
}

/** Whether the key's position depends on when it was added. An object lists its integer keys in numeric order. */
function keepsOrder(table: Table, key: Wire): boolean {
  return table.kind === 'object' ? String(Number(key) >>> 0) !== key : table.kind !== 'error';
}

export function diffList(list: List, values: Wire[]): ListDraft | undefined {
  const changed = difference(list.values, values);
  if (!changed) return undefined;
  const { start, count, items } = changed;
  const draft = new ListDraft(list);
  draft.edit(count === items.length ? 'assign' : 'splice', start, count, items);
  return draft;
}
