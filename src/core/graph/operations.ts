import { ID_MARK, type Id, type Kind } from '../base/kinds.ts';
import type { IdScope } from './id-scopes.ts';
import type { Alias } from './nodes.ts';
import type { Segment } from './segments.ts';
import type { Definition, ElementIds, Wire } from './wire.ts';

export enum Op {
  Define,
  Set,
  Delete,
  Default,
  Resubmit,
  Erase,
  Persist,
  Subscribe,
  Unsubscribe,
  Save,
  Reclass,
  Insert,
  Assign,
  Remove,
  Move,
  Reorder,
  Saw,
  Alias,
  MarkGarbage,
  Collect,
  Segment,
}

/** The id of AppStorage in every graph. */
export const APP_STORAGE: Id = `${ID_MARK}appStorage`;

/** A position in an array: between two element ids (undefined at either end), or at `index` if both are gone. */
export type ListPosition = [previous: number | undefined, next: number | undefined, index: number];

/** Every change that can be made to the shared state. One that names an object which no longer exists has no effect. */
export type Operation =
  /** Creates an object. Its contents, `length` items, follow in the same array. */
  | [op: Op.Define, id: Id, kind: Kind, className: string, elementIds: ElementIds, length: number]
  // The entries of an object, and the keys of any store.
  | [op: Op.Set, table: Id, key: Wire, value: Wire]
  | [op: Op.Delete, table: Id, key: Wire]
  /** Sets the entry only if it is absent, or holds one of the values in `replaces`. See `defaults.ts`. */
  | [op: Op.Default, table: Id, key: string, value: Wire, idScope: IdScope, replaces: Wire[]]
  /**
   * Restores a key from the retained state of a context that missed a change of hub. The key is set only if it is
   * absent or holds an unwritten default. The id scope is RETAINED, unless the value is such a default itself.
   */
  | [op: Op.Resubmit, store: Id, key: string, value: Wire, idScope: IdScope]
  /** Removes the key's record from the disk, even a damaged one. */
  | [op: Op.Erase, store: Id, key: string]
  // The keys of AppStorage.
  | [op: Op.Persist, store: Id, key: string]
  | [op: Op.Subscribe | Op.Unsubscribe, key: string, context: string]
  // PersistenceV2.
  /** Asks the hub to save the records that hold the node. They are not saved without it. */
  | [op: Op.Save, id: Id]
  /** A restore has given the node another class. Objects that were made from the node earlier keep their old class. */
  | [op: Op.Reclass, id: Id, className: string]
  // Arrays.
  | [op: Op.Insert, list: Id, firstElementId: number, values: Wire[], ...position: ListPosition]
  | [op: Op.Assign, list: Id, elementIds: number[], values: Wire[], firstIndex: number]
  | [op: Op.Remove, list: Id, elementIds: number[]]
  | [op: Op.Move, list: Id, elementId: number, ...position: ListPosition]
  /** Puts those of the elements that still exist into this order, using the indexes that they occupy now. */
  | [op: Op.Reorder, list: Id, elementIds: number[]]
  /** Changes nothing. For lost-update detection, it records what the author had read at a place that it overwrites. */
  | [op: Op.Saw, id: Id, key: Wire, seen: [Wire] | []]
  // From the hub only, or in a copy of the whole state.
  /** Creates the objects that are packed in the segment. */
  | [op: Op.Segment, segment: Segment]
  | [op: Op.Alias, id: Id, alias: Alias]
  | [op: Op.MarkGarbage | Op.Collect, ids: Id[]];

/**
 * Operations laid end to end in one array, which postMessage copies much faster than an array of arrays.
 *
 * A `Set` on AppStorage may be shortened to its key and value, so a string where an `Op` is due is such a key. Copying
 * messages is what limits the hub's rate, and this is the most common write.
 */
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
  [Op.Default]: 5,
  [Op.Persist]: 2,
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
  [Op.Collect]: 1,
  [Op.Segment]: 1,
  [Op.Save]: 1,
  [Op.Erase]: 2,
  [Op.Reclass]: 2,
  [Op.Saw]: 3,
  [Op.Resubmit]: 4,
};

/** Splits the flat array into single operations. A `Define` includes its contents, and a short `Set` is lengthened. */
export function split(operations: Operations): Operation[] {
  const list: Operation[] = [];
  for (let at = 0, end = 0; at < operations.length; at = end) {
    const op = operations[at] as Op | string;
    const isShortSet = typeof op === 'string';
    end = at + 1 + (isShortSet ? 1 : ARGUMENT_COUNTS[op]);
    if (op === Op.Define) end += operations[end - 1] as number;
    const operation = operations.slice(at, end);
    if (isShortSet) operation.unshift(Op.Set, APP_STORAGE);
    list.push(operation as Operation);
  }
  return list;
}

/** The node, and in a table the key, that an operation writes to. Undefined for one that changes no value. */
export function placeWritten(operation: Operation): { id: Id; key?: Wire } | undefined {
  switch (operation[0]) {
    case Op.Set:
    case Op.Delete:
    case Op.Default:
    case Op.Resubmit:
    case Op.Persist:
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
