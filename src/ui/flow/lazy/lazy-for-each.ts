import { badArgument } from '../../../core/base/errors.ts';
import { keepInContext } from '../../../core/observe/context-bound.ts';
import { isSame } from '../../../core/observe/registry.ts';
import { untracked } from '../../../core/signals/signal.ts';
import { View } from '../../tree/view.ts';
import type { LoopArguments } from '../for-each.ts';
import { defaultKey } from '../keys.ts';
import { checkOperations, countBefore, type DataOperation, indexAfter } from './data-operations.ts';
import { LazyLoop } from './lazy-loop.ts';

export interface DataSource {
  totalCount(): number;
  getData(index: number): unknown;
  registerDataChangeListener(listener: object): void;
  unregisterDataChangeListener?(listener: object): void;
}

interface Row {
  key: string;
  /** The index that its key was made with. */
  keyIndex: number;
  view: View;
  /** Set after a batch, until its item has been read again. Apps often get a batch's indexes wrong. */
  isInDoubt?: boolean;
}

/** The unit of a LazyForEach. It looks at its source only where the source has told of a change. */
export class LazyForEach extends LazyLoop {
  readonly #self: unknown;
  readonly #describe: () => LoopArguments<DataSource>;
  readonly #listener = this.#newListener();
  #source: DataSource | undefined;
  /** By index. Any other that is wanted has to be read from the source. */
  #rows = new Map<number, Row>();
  /** Rows that have lost their place. One is kept if its key turns up again. */
  #spare: Row[] = [];
  #deleted: Row[] = [];
  #hasNews = true;

  constructor(parent: View, self: unknown, describe: () => LoopArguments<DataSource>) {
    super(parent);
    this.#self = self;
    this.#describe = describe;
  }

  override invalidate(): void {
    this.#hasNews = true;
    super.invalidate();
  }

  override destroy(): void {
    super.destroy();
    this.guard(() => this.#source?.unregisterDataChangeListener?.(this.#listener), 'unregisterDataChangeListener');
  }

  protected override update(): void {
    const loop = this.track(this.#describe);
    untracked(() => {
      if (!isSame(loop[0], this.#source) || !this.#source) this.#listenTo(loop[0]);
      if (this.#hasNews) this.#readSource(loop);
    });
  }

  #listenTo(source: DataSource): void {
    if (typeof source?.totalCount !== 'function') {
      throw badArgument('The first argument of LazyForEach', 'an IDataSource (for an array, use ForEach)', source);
    }
    this.#source?.unregisterDataChangeListener?.(this.#listener);
    this.#source = source;
    this.#unplaceAll();
    this.#hasNews = true;
    source.registerDataChangeListener(this.#listener);
  }

  #readSource([source, buildItem, keyOf]: LoopArguments<DataSource>): void {
    this.#hasNews = false;
    const total = Math.max(Math.trunc(source.totalCount()) || 0, 0);
    const keyFor = (item: unknown, index: number): string =>
      String((keyOf ?? defaultKey).call(this.#self, item, index));
    // All the source's code runs first, so that if it throws the rows are still as the window has them.
    const places = this.window.indexes(total).map((index) => {
      const row = this.#rows.get(index);
      if (row && !row.isInDoubt) return { index, key: row.key, row };
      const item = source.getData(index);
      if (row && row.key === keyFor(item, row.keyIndex)) return { index, key: row.key, row };
      return { index, key: keyFor(item, index), item };
    });
    const placed = new Set(places.map(({ row }) => row));
    const others = [...this.#rows.values(), ...this.#spare.splice(0)].filter((row) => !placed.has(row));
    const spare = new Map(others.map((row) => [row.key, row]));
    for (const place of places.filter(({ row }) => !row)) {
      place.row = spare.get(place.key);
      placed.add(place.row);
      spare.delete(place.key);
    }
    // Rows end before others are built, so that a reusable component finds one in its pool.
    for (const row of [...this.#deleted.splice(0), ...others]) if (!placed.has(row)) row.view.destroy();
    this.#rows = new Map(
      places.map(({ index, key, item, row }) => {
        const view = row?.view ?? new View(this).build(() => buildItem.call(this.#self, item, index));
        return [index, { key, keyIndex: row?.keyIndex ?? index, view }];
      }),
    );
    this.window.show(new Map([...this.#rows].map(([index, { view }]) => [index, view])), total);
  }

  #unplaceAll(): void {
    this.#spare = this.#spare.concat([...this.#rows.values()]);
    this.#rows = new Map();
  }

  /** Gives the rows their new indexes. */
  #apply(operations: DataOperation[], isBatch = false): void {
    const before = this.#rows;
    this.#rows = new Map();
    for (const [index, row] of before) {
      const now = indexAfter(operations, index);
      const change = operations.find((each) => each.type === 'change' && each.index === index);
      const hasNewKey = change?.type === 'change' && (change.key ?? row.key) !== row.key;
      row.isInDoubt ||= isBatch;
      // In a batch that is wrong, the row that seems deleted may still be wanted.
      if (hasNewKey || (now === undefined && !isBatch)) this.#deleted.push(row);
      else if (now === undefined || change || this.#rows.has(now)) this.#spare.push(row);
      else this.#rows.set(now, row);
    }
    const { anchor, holdsPosition } = this.window;
    // What is inserted at the anchor comes into view, unless the position is to be held.
    if (anchor !== undefined) this.window.moveAnchor(countBefore(operations, holdsPosition ? anchor : anchor - 0.75));
    this.invalidate();
  }

  #newListener(): object {
    const reload = (): void => {
      this.#unplaceAll();
      this.invalidate();
    };
    const add = (index: number): void => this.#apply([{ type: 'add', index }]);
    const remove = (index: number): void => this.#apply([{ type: 'delete', index }]);
    const change = (index: number): void => this.#apply([{ type: 'change', index }]);
    const move = (from: number, to: number): void => this.#apply([{ type: 'move', index: { from, to } }]);
    const batch = (operations: unknown): void => {
      checkOperations(operations);
      if (operations.some(({ type }) => type === 'reload')) reload();
      else this.#apply(operations, true);
    };
    return keepInContext({
      onDataReloaded: reload,
      onDatasetChange: batch,
      onDataAdd: add,
      onDataDelete: remove,
      onDataChange: change,
      onDataMove: move,
      // The names from before API 8.
      onDataAdded: add,
      onDataDeleted: remove,
      onDataChanged: change,
      onDataMoved: move,
    });
  }
}
