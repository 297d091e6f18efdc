import type { View } from '../../tree/view.ts';

/** Decides which rows of a lazy loop are built. It invalidates the loop when it wants others. */
export interface RowWindow {
  /** The first row in view, where that is known and should stay in view as rows come and go before it. */
  readonly anchor: number | undefined;
  /** Whether the app has asked that even a change at the anchor leaves the rows in view where they are. */
  readonly holdsPosition: boolean;
  /** The rows to build, in order. */
  indexes(total: number): number[];
  /** Makes these the loop's children. They are by index, and are those of `indexes` or the first of them. */
  show(rows: ReadonlyMap<number, View>, total: number): void;
  /** Tells that the anchor's row now has this index. */
  moveAnchor(index: number): void;
  /** Follows any change among the loop's nodes. */
  nodesChanged(): void;
}

export function indexesFrom(start: number, end: number): number[] {
  return Array.from({ length: end - start }, (_, index) => start + index);
}
