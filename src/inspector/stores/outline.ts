import { ABSENT } from '../../core/base/identity.ts';
import { preview } from '../../core/features/lost-updates/wording.ts';
import type { Graph } from '../../core/graph/graph.ts';
import type { Node } from '../../core/graph/nodes.ts';
import { isId, type Wire } from '../../core/graph/wire.ts';
import { counted, formatNumber } from '../numbers.ts';
import { type Child, type Keys, type Level, nodeLevel, sizeOf, storeLevel } from './levels.ts';
import type { Listing } from './listings.ts';

/** No level has more entries, or more ranges, than this. */
const PAGE = 100;
const PREVIEW_LENGTH = 96;

/** The rows that are open, by key, each with those that are open under it. */
export class Folds extends Map<unknown, Folds> {
  readonly ranges = new Set<string>();
}

export interface Row extends Omit<Child, 'value'> {
  /** The same from one drawing to the next. */
  id: string;
  depth: number;
  text: string;
  /** `store`, `range`, or the type of its value. */
  type: string;
  /** Set if there is anything under it. */
  fold?: { isOpen: boolean; toggle(): void };
}

interface Parent {
  id: string;
  depth: number;
  folds: Folds;
  ancestors: Node[];
  /** Empty under an entry that matches it. */
  filter: string;
}

/** The rows that are in view, top to bottom. Nothing under a closed row is looked at. */
export class Outline {
  readonly rows: Row[] = [];
  readonly #graph: Graph;

  constructor(graph: Graph, stores: Listing[], folds: Folds, filter: string) {
    this.#graph = graph;
    for (const store of stores.filter(({ keys, isShownEmpty }) => keys.length || isShownEmpty)) {
      const { name } = store;
      const row: Row = { id: name, depth: 1, label: name, text: counted(store.keys.length, 'key'), type: 'store' };
      if (store.keys.length) row.fold = foldOf(folds, name);
      this.rows.push(row);
      const open = folds.get(name);
      if (!open) continue;
      const parent: Parent = { id: name, depth: 1, folds: open, ancestors: [], filter: filter.toLowerCase() };
      const shown = this.#addLevel(storeLevel(store), parent);
      if (shown < store.keys.length) row.text = `${formatNumber(shown)} of ${row.text}`;
    }
  }

  /** Returns how many of its entries pass the filter. */
  #addLevel(level: Level, parent: Parent): number {
    const keys = parent.filter ? passing(level, parent) : level.keys;
    const firstPage = Math.min(keys.length, PAGE);
    this.#addContents({ ...level, keys }, parent, 0, firstPage);
    this.#addRangeRows({ ...level, keys }, parent, firstPage, keys.length);
    return keys.length;
  }

  /** The entries themselves if they fit on a page, and else the ranges that they fall into. */
  #addContents(level: Level, parent: Parent, start: number, end: number): void {
    if (end - start > PAGE) this.#addRangeRows(level, parent, start, end);
    else for (let index = start; index < end; index++) this.#addEntry(level, level.keys.at(index), parent);
  }

  #addRangeRows(level: Level, parent: Parent, start: number, end: number): void {
    let span = PAGE;
    while (span * PAGE < end - start) span *= PAGE;
    const { ranges } = parent.folds;
    const depth = parent.depth + 1;
    for (let from = start, to = 0; from < end; from = to) {
      to = Math.min((Math.floor(from / span) + 1) * span, end);
      const name = `${from}+${span}`;
      const fold = { isOpen: ranges.has(name), toggle: () => void (ranges.delete(name) || ranges.add(name)) };
      const label = `[${formatNumber(from)} … ${formatNumber(to - 1)}]`;
      this.rows.push({ id: `${parent.id} ${name}`, depth, label, text: '', type: 'range', fold });
      if (fold.isOpen) this.#addContents(level, { ...parent, depth }, from, to);
    }
  }

  #addEntry(level: Level, key: Wire, parent: Parent): void {
    const { value, ...facts } = level.childAt(key);
    const node = this.#graph.nodeOf(value);
    const row: Row = {
      ...facts,
      id: `${parent.id} ${typeof key}${JSON.stringify(String(key))}`,
      depth: parent.depth + 1,
      text: value === ABSENT ? '' : preview(this.#graph, value, PREVIEW_LENGTH),
      type: typeOf(value),
    };
    this.rows.push(row);
    const size = node && sizeOf(node);
    if (!node || !size) return;
    if (node.kind !== 'object' && node.kind !== 'error') row.text = `(${formatNumber(size)}) ${row.text}`;
    if (parent.ancestors.includes(node)) {
      row.remark = 'circular';
      return;
    }
    row.fold = foldOf(parent.folds, key);
    const folds = parent.folds.get(key);
    if (!folds) return;
    const filter = matches(level, key, parent.filter) ? '' : parent.filter;
    const under: Parent = { id: row.id, depth: row.depth, folds, ancestors: [...parent.ancestors, node], filter };
    this.#addLevel(nodeLevel(this.#graph, node, row.place), under);
  }
}

function typeOf(value: Child['value']): string {
  if (value === null) return 'null';
  return isId(value) ? 'object' : typeof value;
}

function foldOf(folds: Folds, key: unknown): Row['fold'] {
  return { isOpen: folds.has(key), toggle: () => void (folds.delete(key) || folds.set(key, new Folds())) };
}

/** An open row stays, so that the filter can narrow what is in it. */
function passing(level: Level, { folds, filter }: Parent): Keys {
  const keys: Wire[] = [];
  for (let index = 0; index < level.keys.length; index++) {
    const key = level.keys.at(index);
    if (folds.has(key) || matches(level, key, filter)) keys.push(key);
  }
  return keys;
}

function matches(level: Level, key: Wire, filter: string): boolean {
  return level.textOf(key).toLowerCase().includes(filter);
}
