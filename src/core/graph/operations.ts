import type { Id, Kind } from '../base/kinds.ts';
import type { Alias } from './graph.ts';
import type { Definition, ElementIds, Wire } from './wire.ts';

export enum Op {
  SetKey,
  DeleteKey,
  Default,
  Persist,
  Unpersist,
  Subscribe,
  Unsubscribe,
  Define,
  Set,
  Delete,
  Insert,
  Assign,
  Remove,
  Move,
  Reorder,
  Alias,
  MarkGarbage,
  Drop,
  Fill,
  Save,
  Erase,
  Reclass,
  Saw,
  Restore,
}

/** Where in an array something goes: between two element ids (undefined at either end), or near `index` if both are gone. */
export type ListPosition = [previous: number | undefined, next: number | undefined, index: number];

/**
 * Names the objects that were made for one default: their ids all hold it. It is empty for a default that only puts
 * back a value which is already shared.
 */
export type IdScope = string;

/** Every change that can be made to the shared state. */
export type Operation =
  // AppStorage keys.
  | [op: Op.SetKey, key: string, value: Wire]
  /** Has no effect while the key has a subscriber. */
  | [op: Op.DeleteKey, key: string]
  /** Creates the key. If it exists, the id scope's objects are aliased to their counterparts in its value. */
  | [op: Op.Default, key: string, value: Wire, idScope: IdScope]
  | [op: Op.Persist | Op.Unpersist, key: string]
  | [op: Op.Subscribe | Op.Unsubscribe, key: string, context: string]
  // Objects. An operation on an object that no longer exists has no effect.
  /** `length` items of contents follow. */
  | [op: Op.Define, id: Id, kind: Kind, className: string, elementIds: ElementIds, length: number]
  | [op: Op.Set, table: Id, key: Wire, value: Wire]
  | [op: Op.Delete, table: Id, key: Wire]
  /** A default for any entry: it is set only if absent or one of `mismatches`, and otherwise loses as `Default` does. */
  | [op: Op.Fill, table: Id, key: string, value: Wire, idScope: IdScope, mismatches: Wire[]]
  /**
   * Brings back a store's key from a context that missed a change of hub. It is set only if absent or a default that
   * nobody has written to, which then loses to it. The id scope is KEPT, unless the value is such a default itself.
   */
  | [op: Op.Restore, store: Id, key: string, value: Wire, idScope: IdScope]
  // PersistenceV2.
  /** Asks the hub to save the records that hold the node. They are not saved without it. */
  | [op: Op.Save, id: Id]
  | [op: Op.Erase, key: string]
  /** A restore has given the object another class. Objects that have been made for it already keep theirs. */
  | [op: Op.Reclass, id: Id, className: string]
  // Arrays.
  | [op: Op.Insert, list: Id, firstElementId: number, values: Wire[], ...place: ListPosition]
  | [op: Op.Assign, list: Id, elementIds: number[], values: Wire[], firstIndex: number]
  | [op: Op.Remove, list: Id, elementIds: number[]]
  | [op: Op.Move, list: Id, elementId: number, ...place: ListPosition]
  /** Those of the element ids that still exist trade places so as to be in this order. */
  | [op: Op.Reorder, list: Id, elementIds: number[]]
  /** Changes nothing. It says what the author had read, if anything, at a place that it is about to overwrite. */
  | [op: Op.Saw, id: Id, key: Wire, seen: [Wire] | []]
  // From the hub only, or in a copy of the whole state.
  | [op: Op.Alias, id: Id, alias: Alias]
  | [op: Op.MarkGarbage | Op.Drop, ids: Id[]];

/** Operations laid end to end in one array, which postMessage copies much faster than an array of arrays. */
export type Operations = unknown[];

export function append(operations: Operations, operation: Operation): void {
  for (const part of operation) operations.push(part);
}

export function appendDefinition(
  operations: Operations,
  [id, kind, className, contents, elementIds]: Definition,
): void {
  operations.push(Op.Define, id, kind, className, elementIds, contents.length);
  for (const item of contents) operations.push(item);
}

const ARGUMENT_COUNTS: Record<Op, number> = {
  [Op.SetKey]: 2,
  [Op.DeleteKey]: 1,
  [Op.Default]: 3,
  [Op.Persist]: 1,
  [Op.Unpersist]: 1,
  [Op.Subscribe]: 2,
  [Op.Unsubscribe]: 2,
  [Op.Define]: 5,
  [Op.Set]: 3,
  [Op.Delete]: 2,
  [Op.Insert]: 6,
  [Op.Assign]: 4,
  [Op.Remove]: 2,
  [Op.Move]: 5,
  [Op.Reorder]: 2,
  [Op.Alias]: 2,
  [Op.MarkGarbage]: 1,
  [Op.Drop]: 1,
  [Op.Fill]: 5,
  [Op.Save]: 1,
  [Op.Erase]: 1,
  [Op.Reclass]: 2,
  [Op.Saw]: 3,
  [Op.Restore]: 4,
};

/** Each operation on its own. A definition keeps its contents. */
export function split(operations: Operations): Operation[] {
  const list: Operation[] = [];
  for (let at = 0, end = 0; at < operations.length; at = end) {
    end = at + 1 + ARGUMENT_COUNTS[operations[at] as Op];
    if (operations[at] === Op.Define) end += operations[end - 1] as number;
    list.push(operations.slice(at, end) as Operation);
  }
  return list;
}

/** The object, or with no `id` the AppStorage key, that an operation writes to. Bookkeeping gives undefined. */
export function placeWritten(operation: Operation): { id?: Id; key?: Wire } | undefined {
  switch (operation[0]) {
    case Op.SetKey:
    case Op.DeleteKey:
    case Op.Default:
    case Op.Persist:
    case Op.Unpersist:
      return { key: operation[1] };
    case Op.Set:
    case Op.Delete:
    case Op.Fill:
    case Op.Restore:
      return { id: operation[1], key: operation[2] };
    case Op.Insert:
    case Op.Assign:
    case Op.Remove:
    case Op.Move:
    case Op.Reorder:
      return { id: operation[1] };
    default:
      return undefined;
  }
}

export const ID_SCOPE_END = ':';

/** An id scope with no objects, for a value that a context has kept from another hub. Only a saved value replaces it. */
export const KEPT: IdScope = ID_SCOPE_END;

/** Empty for an object that was not made for a default. */
export function idScopeOf(id: Id): IdScope {
  return id.slice(1, id.indexOf(ID_SCOPE_END) + 1);
}
