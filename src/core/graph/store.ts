import { ID_MARK, type Id, type Kind } from '../base/kinds.ts';
import type { Graph } from './graph.ts';
import { Table } from './nodes.ts';
import type { StoreName } from './policies.ts';

/** What a store does differently from the others. Everything else about its keys works alike in all stores. */
export interface StorePolicy {
  /** The name of the API. Only the stores that hold the app's live objects have one. */
  api?: string;
  /** Whether the key is in use, in which case deleting it has no effect. */
  isInUse?(graph: Graph, key: string): boolean;
  /** The name of the record on disk that holds the key's value, if the key is saved. */
  recordOf?(graph: Graph, key: string): string | undefined;
  /** The names of all the records that `Op.Erase` of the key may remove. */
  recordsToErase?(key: string): string[];
  /** Applies `Op.Erase`. */
  erase?(graph: Graph, key: string): void;
  /** Whether an entry is valid, so that the hub may take it. `kind` is undefined if the value is a primitive. */
  accepts?(key: string, kind: Kind | undefined): boolean;
}

/**
 * One store's part of the graph's table of keys. The store itself is the column of values, and it has two more columns
 * beside that. Each column is a Table, so operations, undo and snapshots treat it as they treat any object.
 */
export class Store extends Table {
  readonly policy: StorePolicy;
  /** For each key that is in use in this run of the app, a string that says how or by whom. See `policies.ts`. */
  readonly opened: Table;
  /** For each key that holds an unwritten default, the id scope of that default. See `defaults.ts`. */
  readonly unwritten: Table;

  constructor(name: StoreName, policy: StorePolicy) {
    super(storeId(name), 'object');
    this.policy = policy;
    this.opened = new Table(`${this.id}.opened`, 'object');
    this.unwritten = new Table(`${this.id}.unwritten`, 'object');
  }

  get columns(): Table[] {
    return [this, this.opened, this.unwritten];
  }
}

/** The value in the `opened` column for stores that record only that a key is in use. */
export const OPEN = 'open';

/** A store's id is fixed, so that it is the same in every graph. */
export function storeId(name: StoreName): Id {
  return ID_MARK + name;
}
