import { badArgument } from '../../core/base/errors.ts';
import { keepInContext } from '../../core/observe/context-bound.ts';
import { isSame } from '../../core/observe/registry.ts';
import { untracked } from '../../core/signals/signal.ts';
import { View } from '../tree/view.ts';
import type { LoopArguments } from './for-each.ts';
import { defaultKey } from './keys.ts';
import { LazyLoop } from './lazy-loop.ts';

export interface DataSource {
  totalCount(): number;
  getData(index: number): unknown;
  registerDataChangeListener(listener: object): void;
  unregisterDataChangeListener?(listener: object): void;
}

interface Row {
  key: string;
  view: View;
}

/** The unit of a LazyForEach. It looks at its source only where the source has told of a change. */
export class LazyForEach extends LazyLoop {
  readonly #self: unknown;
  readonly #describe: () => LoopArguments<DataSource>;
  readonly #listener = this.#newListener();
  #source: DataSource | undefined;
  /** By index. An empty place has to be read from the source. */
  #rows: (Row | undefined)[] = [];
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
    this.#unplace(0, this.#rows.length);
    this.#hasNews = true;
    source.registerDataChangeListener(this.#listener);
  }

  #readSource([source, buildItem, keyOf]: LoopArguments<DataSource>): void {
    this.#hasNews = false;
    const total = source.totalCount();
    const count = Math.max(Math.min(total, Math.max(this.limit, this.#rows.length)), 0);
    // All the source's code runs first, so that if it throws the rows are still as the window has them.
    const places = Array.from({ length: count }, (_, index) => {
      const item = this.#rows[index] ? undefined : source.getData(index);
      const key = this.#rows[index]?.key ?? String((keyOf ?? defaultKey).call(this.#self, item, index));
      return { key, item };
    });
    this.#unplace(count, this.#rows.length);
    const spare = new Map(this.#spare.map((row) => [row.key, row]));
    const kept = places.map(({ key }, index) => {
      const row = this.#rows[index] ?? spare.get(key);
      if (!this.#rows[index]) spare.delete(key);
      return row;
    });
    const staying = new Set(kept);
    for (const row of [...this.#deleted.splice(0), ...this.#spare.splice(0)]) if (!staying.has(row)) row.view.destroy();
    const rows = places.map(
      ({ key, item }, index) =>
        kept[index] ?? { key, view: new View(this).build(() => buildItem.call(this.#self, item, index)) },
    );
    this.#rows = rows;
    this.showRows(
      rows.map(({ view }) => view),
      total,
    );
  }

  #unplace(start: number, end: number): void {
    for (const row of this.#rows.slice(start, end)) if (row) this.#spare.push(row);
    this.#rows.fill(undefined, start, end);
  }

  #insert(index: number, row?: Row): void {
    if (index <= this.#rows.length) this.#rows.splice(index, 0, row);
    else if (row) this.#spare.push(row);
  }

  #newListener(): object {
    const on =
      (change: (index: number, to: number) => void) =>
      (index: number, to: number): void => {
        change(index, to);
        this.invalidate();
      };
    const reload = on(() => this.#unplace(0, this.#rows.length));
    const add = on((index) => this.#insert(index));
    const remove = on((index) => this.#deleted.push(...this.#rows.splice(index, 1).filter((row) => row !== undefined)));
    const change = on((index) => this.#unplace(index, index + 1));
    const move = on((from, to) => this.#insert(to, this.#rows.splice(from, 1)[0]));
    return keepInContext({
      onDataReloaded: reload,
      onDatasetChange: reload,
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
