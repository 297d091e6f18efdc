import { ABSENT, type Absent } from '../base/identity.ts';
import { hasValueKeys, type Id, type Kind } from '../base/kinds.ts';
import { layoutOf } from './layouts.ts';
import { type Definition, type ElementIds, isId, type Wire } from './wire.ts';

/** A shared object as every context and the hub hold it: encoded, and with no code of the app's. */
export type Node = Table | List;

/** Any shared object but an array: entries in the order of their creation. */
export class Table {
  readonly id: Id;
  readonly kind: Kind;
  className: string;
  /** To save memory, a small object has an array of values and shares these names with others of its type. */
  #names: readonly Wire[] | undefined;
  #values: Wire[] | Map<Wire, Wire>;
  /** Each key's position. A Map can only append, so undoing a removal needs these to restore the order. */
  #ranks: { of: Map<Wire, number>; next: number; displaced: Set<Wire> } | undefined;

  /** `contents` alternates keys and values. */
  constructor(id: Id, kind: Kind, className = '', contents: readonly Wire[] = []) {
    const layout = layoutOf(kind, className, contents);
    // An empty table is going to gain entries, so it starts with a Map.
    const names = contents.length ? layout.names : undefined;
    this.id = id;
    this.kind = layout.kind;
    this.className = layout.className;
    this.#names = names;
    this.#values = names ? names.map((_, index) => contents[2 * index + 1]) : new Map();
    if (!names) for (let index = 0; index < contents.length; index += 2) this.put(contents[index], contents[index + 1]);
  }

  /** For a small object this is a copy, so `get` and `forEachEntry` are quicker. */
  get entries(): ReadonlyMap<Wire, Wire> {
    const values = this.#values as Wire[];
    return this.#names ? new Map(this.#names.map((name, index) => [name, values[index]])) : this.#map;
  }

  get #map(): Map<Wire, Wire> {
    if (this.#names) this.#values = this.entries as Map<Wire, Wire>;
    this.#names = undefined;
    return this.#values as Map<Wire, Wire>;
  }

  get size(): number {
    return this.#names ? this.#names.length : this.#map.size;
  }

  /** Keys and values, alternating. */
  get contents(): Wire[] {
    const contents: Wire[] = [];
    this.forEachEntry((value, key) => contents.push(key, value));
    return contents;
  }

  /** The keys as strings. Not for a Map or Set, whose keys may be any value. */
  names(): string[] {
    return [...this.entries.keys()] as string[];
  }

  forEachEntry(visit: (value: Wire, key: Wire) => unknown): void {
    const names = this.#names;
    if (names) for (let index = 0; index < names.length; index++) visit((this.#values as Wire[])[index], names[index]);
    else this.#map.forEach(visit);
  }

  has(key: Wire): boolean {
    return this.#names ? this.#names.includes(key) : this.#map.has(key);
  }

  get(key: Wire): Wire | Absent {
    if (this.#names) {
      const index = this.#names.indexOf(key);
      return index < 0 ? ABSENT : (this.#values as Wire[])[index];
    }
    const value = this.#map.get(key);
    return value !== undefined || this.#map.has(key) ? value : ABSENT;
  }

  put(key: Wire, value: Wire | Absent): void {
    const ranks = this.#ranks;
    const index = this.#names && value !== ABSENT ? this.#names.indexOf(key) : -1;
    if (index >= 0) {
      (this.#values as Wire[])[index] = value as Wire;
    } else if (value === ABSENT) {
      this.#map.delete(key);
      ranks?.of.delete(key);
      ranks?.displaced.delete(key);
    } else {
      this.#map.set(key, value);
      if (ranks && !ranks.of.has(key)) ranks.of.set(key, ranks.next++);
    }
  }

  /** Bypasses the graph, so no listener is told and it cannot be undone. */
  clear(): void {
    for (const key of this.#map.keys()) this.put(key, ABSENT);
  }

  /** Call before removing `key`. If the key is added back, call the result, and `restoreOrder` will move it back. */
  rememberPosition(key: Wire): () => void {
    this.#ranks ??= {
      of: new Map(Array.from(this.#map.keys(), (each, rank) => [each, rank])),
      next: this.#map.size,
      displaced: new Set(),
    };
    const { of, displaced } = this.#ranks;
    const rank = of.get(key) as number;
    return () => {
      of.set(key, rank);
      displaced.add(key);
    };
  }

  /** Sorts the keys that were added back into their old positions. Returns whether there were any. */
  restoreOrder(): boolean {
    if (!this.#ranks?.displaced.size) return false;
    const { of, displaced } = this.#ranks;
    displaced.clear();
    this.#values = new Map([...this.#map].sort(([a], [b]) => (of.get(a) as number) - (of.get(b) as number)));
    return true;
  }

  forEachReference(visit: (id: Id) => void): void {
    const keysToo = hasValueKeys(this.kind);
    this.forEachEntry((value, key) => {
      if (keysToo && isId(key)) visit(key);
      if (isId(value)) visit(value);
    });
  }
}

/** A shared array. Each item has an element id, by which operations find it even after others have moved it. */
export class List {
  readonly id: Id;
  readonly kind: Kind = 'array';
  className: string;
  readonly values: Wire[];
  readonly elementIds: number[];

  constructor(id: Id, className: string, values: Wire[], elementIds: ElementIds) {
    this.id = id;
    this.className = className;
    this.values = values.slice();
    this.elementIds = typeof elementIds === 'number' ? values.map((_, index) => elementIds + index) : [...elementIds];
  }

  get length(): number {
    return this.values.length;
  }

  /** The index of the element, or -1. The search starts at `from`, and wraps around. */
  indexOf(elementId: number, from: number): number {
    const index = this.elementIds.indexOf(elementId, from);
    return index < 0 ? this.elementIds.indexOf(elementId) : index;
  }

  /**
   * The index of each element id, or -1. Most edits are at an end and name their elements in order, so the first search
   * starts near the end, unless `from` is given, and each other one at the last hit.
   */
  indexesOf(elementIds: readonly number[], from = -16): number[] {
    let wraps = 0;
    let indexes: Map<number, number> | undefined;
    return elementIds.map((elementId) => {
      if (indexes) return indexes.get(elementId) ?? -1;
      const index = this.indexOf(elementId, from);
      // After many searches of the whole list, indexing it is cheaper.
      if (index <= from && ++wraps > 32) indexes = new Map(this.elementIds.map((each, at) => [each, at]));
      from = index;
      return index;
    });
  }

  compactElementIds(): ElementIds {
    const first = this.elementIds[0] ?? 0;
    return this.elementIds.every((elementId, index) => elementId === first + index) ? first : [...this.elementIds];
  }

  forEachReference(visit: (id: Id) => void): void {
    for (const value of this.values) if (isId(value)) visit(value);
  }
}

export function nodeFrom([id, kind, className, contents, elementIds]: Definition): Node {
  return kind === 'array' ? new List(id, className, contents, elementIds) : new Table(id, kind, className, contents);
}

/**
 * Leaves aliases unresolved, unlike `definitionOf`. A copy of a graph needs this, or the copy and the original would
 * disagree on which aliases are garbage.
 */
export function exactDefinitionOf(node: Node): Definition {
  return node instanceof List
    ? [node.id, node.kind, node.className, node.values.slice(), node.compactElementIds()]
    : [node.id, node.kind, node.className, node.contents, 0];
}

/** Redirects one id to another node: whatever is addressed to the id applies to `to`. See `aliases.ts`. */
export interface Alias {
  to: Id;
  /** For an array: maps each of its element ids to that of the element at the same index of `to`. */
  elementIds?: Map<number, number>;
  /** The elements whose counterpart in `to` holds another value, or does not exist. Removing one has no effect. */
  unlike?: Set<number>;
}

export interface TableKey {
  table: Table;
  key: string;
}
