import { holdsValue, type Id } from '../../base/kinds.ts';
import { keyPath, stepInto } from '../../base/paths.ts';
import type { Graph } from '../../graph/graph.ts';
import type { Node, Table } from '../../graph/nodes.ts';
import { parsePropName, parseRecordName } from '../../graph/record-names.ts';
import { recordNames, valueToSave } from '../../graph/saved-values.ts';
import { definitionOf } from '../../graph/traverse.ts';
import { type Definition, decodePrimitive, isId, type Wire } from '../../graph/wire.ts';
import { type Notes, splitRecord } from './record-table.ts';

/** How many steps a message shows at each end of a long path. */
const STEPS_SHOWN = 10;

export interface SavedKey {
  /** The name of its record. */
  name: string;
  /** The app's value. For PersistenceV2 that is not the record's table, but what the table holds. */
  value: Wire;
  /** Only PersistenceV2 has them. */
  notes: Notes | undefined;
}

export interface SavedObject {
  definition: Definition;
  /** The first key that leads to the object, and the object in which that path found it. */
  key: SavedKey;
  holder: SavedObject | undefined;
}

/** All that is saved in a graph, in open keys or not. It leaves out damaged records, and has no aliases. */
export class Inventory {
  readonly keys: SavedKey[] = [];
  /** Each object once, in the order of the keys. */
  readonly objects = new Map<Id, SavedObject>();

  constructor(graph: Graph) {
    for (const name of new Set(recordNames(graph))) {
      if (graph.stores.damaged.has(name)) continue;
      const saved = graph.resolve(valueToSave(graph, name) as Wire);
      const [value, notes] = parseRecordName(name) ? splitRecord(graph, graph.nodeOf(saved) as Table) : [saved];
      const key = { name, value, notes };
      this.keys.push(key);
      this.#addObjects(graph, key);
    }
    // A value that was quarantined for an object which is no longer saved could never be given back.
    for (const { notes } of this.keys) {
      if (notes) notes.quarantined = notes.quarantined.filter(({ owner }) => !owner || this.objects.has(owner));
    }
  }

  #addObjects(graph: Graph, key: SavedKey): void {
    const found: SavedObject[] = [];
    const reach = (wire: Wire, holder?: SavedObject): void => {
      if (!isId(wire) || this.objects.has(wire)) return;
      const object = { definition: definitionOf(graph, graph.nodeOf(wire) as Node), key, holder };
      this.objects.set(wire, object);
      found.push(object);
    };
    reach(key.value);
    for (const { value } of key.notes?.quarantined ?? []) reach(value);
    for (const holder of found) {
      const [, kind, , contents] = holder.definition;
      for (let index = 0; index < contents.length; index++) if (holdsValue(kind, index)) reach(contents[index], holder);
    }
  }
}

/** Names a record's key in a message. */
export function placeOfKey(name: string): string {
  const key = parsePropName(name);
  return keyPath(key === undefined ? 'PersistenceV2' : 'PersistentStorage', key ?? parseRecordName(name)?.key ?? name);
}

/** Names an object in a message, by its key and its path. */
export function placeOfObject(object: SavedObject): string {
  const steps: string[] = [];
  let top = object;
  for (; top.holder; top = top.holder) steps.push(stepTo(top.definition[0], top.holder.definition));
  if (top.definition[0] !== object.key.value) steps.push('.<a value that did not fit its class>');
  steps.reverse();
  if (steps.length > 2 * STEPS_SHOWN) steps.splice(STEPS_SHOWN, steps.length - 2 * STEPS_SHOWN, ' ... ');
  return placeOfKey(object.key.name) + steps.join('');
}

function stepTo(id: Id, [, kind, , contents]: Definition): string {
  const index = contents.findIndex((item, at) => item === id && holdsValue(kind, at));
  if (kind !== 'map') return stepInto(kind, contents, index);
  const key = contents[index - (index % 2)];
  return stepInto(kind, [isId(key) ? {} : decodePrimitive(key)], 0);
}
