/** Takes the table of a PersistenceV2 record apart, and puts one together. Its notes have ids inside their names. */

import type { Id } from '../../base/kinds.ts';
import type { Graph } from '../../graph/graph.ts';
import type { Table } from '../../graph/nodes.ts';
import { QUARANTINE_NOTE, RECORD_VALUE, SHAPE_NOTE } from '../../graph/record-names.ts';
import type { Definition, Wire } from '../../graph/wire.ts';

/** A saved value that did not fit its class, and is kept until the field has that type again. */
export interface Quarantined {
  /** The object that has the field. Undefined if what did not fit is the key's own value. */
  owner: Id | undefined;
  type: string;
  field: string;
  value: Wire;
}

export interface Notes {
  shapes: [label: string, shape: string][];
  quarantined: Quarantined[];
}

export function splitRecord(graph: Graph, record: Table): [value: Wire, notes: Notes] {
  const notes: Notes = { shapes: [], quarantined: [] };
  for (const [name, value] of record.entries as ReadonlyMap<string, Wire>) {
    if (name.startsWith(SHAPE_NOTE)) notes.shapes.push([name.slice(SHAPE_NOTE.length), String(value)]);
    if (!name.startsWith(QUARANTINE_NOTE)) continue;
    const [id, type, ...words] = name.slice(QUARANTINE_NOTE.length).split(' ');
    const owner = graph.nodeOf(id) === record ? undefined : graph.resolve(id);
    notes.quarantined.push({ owner, type, field: words.join(' '), value: graph.resolve(value) });
  }
  return [graph.resolve(record.entries.get(RECORD_VALUE)), notes];
}

/** `renamed` is applied to every value and owner. */
export function recordTable(id: Id, value: Wire, notes: Notes, renamed = (wire: Wire): Wire => wire): Definition {
  const contents: Wire[] = [RECORD_VALUE, renamed(value)];
  for (const [label, shape] of notes.shapes) contents.push(SHAPE_NOTE + label, shape);
  for (const { owner, type, field, value: kept } of notes.quarantined) {
    contents.push(`${QUARANTINE_NOTE}${owner ? renamed(owner) : id} ${type} ${field}`, renamed(kept));
  }
  return [id, 'object', '', contents, 0];
}
