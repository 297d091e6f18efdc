import { ABSENT, type Absent } from '../../base/identity.ts';
import { ID_MARK, type Id, mapValues } from '../../base/kinds.ts';
import type { Graph } from '../../graph/graph.ts';
import { RETAINED } from '../../graph/id-scopes.ts';
import { List, type Node, type Table } from '../../graph/nodes.ts';
import { APP_STORAGE, append, appendDefinition, Op, type Operation, type Operations } from '../../graph/operations.ts';
import { decodeConnection, parsePropName, parseRecordName, RECORD_VALUE } from '../../graph/record-names.ts';
import { recordNames, valueToSave } from '../../graph/saved-values.ts';
import { type Definition, isId, type Wire } from '../../graph/wire.ts';
import { canProxy } from '../../observe/access.ts';
import type { Ids } from '../../sync/ids.ts';
import type { Inventory, SavedKey } from './inventory.ts';
import { recordTable } from './record-table.ts';

/**
 * The operations that replace a graph's saved data with that of an inventory.
 *
 * Every object gets a new id, except one at the top of a key that already holds an object like it. That object stays
 * and takes the new contents, since contexts hold on to it. All its fields are written, even those that look unchanged,
 * because another context may change one just before the hub orders these operations.
 */
export class Replacement {
  readonly operations: Operations = [];
  /** The records of the open keys that the new data lacks. They are no longer saved. */
  readonly closed: string[] = [];
  readonly #graph: Graph;
  readonly #ids: Ids;
  /** The id that each object of the inventory has in the graph. */
  readonly #renamed = new Map<Id, Id>();
  readonly #kept = new Set<Id>();

  constructor(graph: Graph, ids: Ids, inventory: Inventory) {
    this.#graph = graph;
    this.#ids = ids;
    // If several keys hold one object, before or after, only one of them can keep it. An open key needs that more.
    for (const isOpen of [true, false]) {
      for (const key of inventory.keys) if (this.#isOpen(key.name) === isOpen) this.#keepTop(key, inventory);
    }
    for (const id of inventory.objects.keys()) if (!this.#renamed.has(id)) this.#renamed.set(id, this.#newId());
    const definitions = Array.from(inventory.objects.values(), ({ definition }) => this.#rename(definition));
    // The hub packs only definitions that are adjacent.
    for (const each of definitions) if (!this.#kept.has(each[0])) appendDefinition(this.operations, each);

    const wanted = new Set(inventory.keys.map(({ name }) => name));
    // The hub saves no change to a damaged record, so these go first.
    for (const part of erasureOfDamaged(graph)) this.operations.push(part);
    for (const name of recordNames(graph)) if (!wanted.has(name)) this.#erase(name);
    for (const each of definitions) if (this.#kept.has(each[0])) this.#overwrite(each);
    for (const key of inventory.keys) this.#set(key);
  }

  #isOpen(name: string): boolean {
    const record = parseRecordName(name);
    if (!record) return this.#graph.isPersisted(parsePropName(name) as string);
    const connection = this.#graph.stores.persistenceV2.opened.get(record.key);
    return connection !== ABSENT && decodeConnection(connection as string).area === record.area;
  }

  /** A class has to match only in PersistentStorage. In PersistenceV2, `connect` decides the class. */
  #keepTop({ name, value, notes }: SavedKey, { objects }: Inventory): void {
    const saved = this.#graph.nodeOf(valueToSave(this.#graph, name));
    const live = notes ? this.#graph.nodeOf((saved as Table | undefined)?.get(RECORD_VALUE)) : saved;
    const [id, kind, className] = objects.get(value as Id)?.definition ?? [];
    if (!live || !id || this.#kept.has(live.id) || this.#renamed.has(id)) return;
    if (!canProxy(kind) || kind !== live.kind || (!notes && className !== live.className)) return;
    this.#kept.add(live.id);
    this.#renamed.set(id, live.id);
  }

  #rename([id, kind, className, contents]: Definition): Definition {
    const elementIds = kind === 'array' ? this.#ids.elementIds(contents.length) : 0;
    return [this.#wireOf(id) as Id, kind, className, mapValues(kind, contents, this.#wireOf), elementIds];
  }

  readonly #wireOf = (wire: Wire): Wire => (isId(wire) ? this.#renamed.get(wire) : wire);

  #erase(name: string): void {
    const { persistentStorage, persistenceV2 } = this.#graph.stores;
    const [key, isOpen] = [parsePropName(name), this.#isOpen(name)];
    if (isOpen) this.closed.push(name);
    if (key === undefined) {
      this.#add([Op.Delete, persistenceV2.id, name]);
      if (isOpen) this.#add([Op.Delete, persistenceV2.opened.id, parseRecordName(name)?.key]);
    } else {
      this.#add([Op.Erase, persistentStorage.id, key]);
      // This has no effect on a key that has subscribers.
      if (isOpen) this.#add([Op.Delete, APP_STORAGE, key]);
    }
  }

  #overwrite([id, kind, className, contents, elementIds]: Definition): void {
    const live = this.#graph.nodeOf(id) as Node;
    if (className !== live.className) this.#add([Op.Reclass, id, className]);
    if (live instanceof List) {
      // The new items go first, so that what another context pushes meanwhile stays last.
      const first = elementIds as number;
      if (contents.length) this.#add([Op.Insert, id, first, contents, undefined, live.elementIds[0] ?? first, 0]);
      if (live.length) this.#add([Op.Remove, id, [...live.elementIds]]);
      return;
    }
    if (kind !== 'date') for (const key of live.entries.keys()) this.#add([Op.Delete, id, key]);
    for (let index = 0; index < contents.length; index += 2) {
      this.#add([Op.Set, id, contents[index], contents[index + 1]]);
    }
  }

  /**
   * A record always gets a new table. That makes the hub save it with no `Op.Save`, each of which would search all the
   * changed records. It also tells each context that has connected the record to restore it again.
   */
  #set({ name, value, notes }: SavedKey): void {
    const { persistentStorage, persistenceV2 } = this.#graph.stores;
    if (!notes) {
      const [key, isOpen] = [parsePropName(name) as string, this.#isOpen(name)];
      this.#add([Op.Set, isOpen ? APP_STORAGE : persistentStorage.id, key, this.#wireOf(value)]);
      if (!isOpen) this.#yieldToImported(key);
      return;
    }
    const record = this.#newId();
    appendDefinition(this.operations, recordTable(record, value, notes, this.#wireOf));
    this.#add([Op.Set, persistenceV2.id, name, record]);
  }

  /** What AppStorage has for an unopened key is older than the import, so it must not win at the next `persistProp`. */
  #yieldToImported(key: string): void {
    const { appStorage } = this.#graph.stores;
    const held = appStorage.get(key);
    if (held !== ABSENT && !appStorage.unwritten.has(key))
      this.#add([Op.Default, APP_STORAGE, key, held, RETAINED, [held]]);
  }

  #newId(): Id {
    return ID_MARK + this.#ids.name();
  }

  #add(operation: Operation): void {
    append(this.operations, operation);
  }
}

/** The hub then erases each damaged record, or writes the value that its key has. */
export function erasureOfDamaged({ stores: { damaged } }: Graph): Operations {
  return damaged.names().flatMap((name) => [Op.Delete, damaged.id, name]);
}

/**
 * If another context opens a key just before the hub orders a replacement, AppStorage has taken the old value, and the
 * new one is left in the table of unopened keys. These operations move such values to where they count.
 */
export function movesToOpenedKeys(graph: Graph): Operations {
  const { persistentStorage } = graph.stores;
  return persistentStorage.opened.names().flatMap((key) => {
    const value: Wire | Absent = persistentStorage.get(key);
    return value === ABSENT ? [] : [Op.Set, APP_STORAGE, key, value, Op.Delete, persistentStorage.id, key];
  });
}
