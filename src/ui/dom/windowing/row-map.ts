import { clamp } from '../values.ts';

/** An index, and where its row starts in the scroller's content. */
export type Point = [index: number, position: number];

/**
 * Where each row of a loop starts. It is exact at its points, which are the loop's two ends and the lines that are
 * built. Rows between two points are taken to be of one size.
 */
export class RowMap {
  readonly #points: Point[];

  /** `points` are in order. */
  constructor(points: Point[]) {
    this.#points = points;
  }

  get start(): number {
    return this.#points[0][1];
  }

  get end(): number {
    return (this.#points.at(-1) as Point)[1];
  }

  positionOf(index: number): number {
    return this.#interpolate(index, 0, 1);
  }

  /** A fraction, for a position inside a row. */
  indexAt(position: number): number {
    return this.#interpolate(position, 1, 0);
  }

  #interpolate(value: number, from: 0 | 1, to: 0 | 1): number {
    const points = this.#points;
    const next = points.findIndex((point) => point[from] >= value);
    if (next <= 0) return (points.at(next) as Point)[to];
    const [low, high] = [points[next - 1], points[next]];
    return low[to] + (high[to] - low[to]) * clamp((value - low[from]) / (high[from] - low[from]), 0, 1);
  }
}
