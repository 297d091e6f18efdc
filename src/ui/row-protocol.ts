/**
 * How a lazy loop and its container agree on which rows exist. The window measures, and the worker builds.
 *
 * The loop lists a `Spacer`, the nodes of the rows that it has built, and another `Spacer`. The first spacer's argument
 * is a `BuiltRows`, and its event `onRange` carries a `RowRequest`. Ranges include their start and not their end.
 */

export interface BuiltRows {
  total: number;
  start: number;
  end: number;
  /** For each node between the spacers, the index of its row. A row may have any number of nodes. */
  indexes: number[];
  /** How far insertions and deletions have moved the rows in view, since the loop began. */
  shift: number;
  /**
   * Rises whenever any index gets another row. The window then has to say again which rows are in view. It could not
   * tell by the nodes, since a reusable component brings its old ones.
   */
  revision: number;
}

export interface RowRequest {
  /** The rows to build. */
  build: RowRange;
  /** Those that are in view. */
  show: RowRange;
  /** Whether the ranges run on past one end of the data to the other, as in a Swiper that loops. */
  wraps: boolean;
  /** That of the `BuiltRows` which the request answers. The worker rebases the ranges over what has changed since. */
  shift: number;
}

export type RowRange = [start: number, end: number];

/** How many rows are built where nothing has been measured yet. */
export const FIRST_ROWS = 16;
