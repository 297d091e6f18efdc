import type { Loop } from '../shared/items.ts';
import type { Line } from './lines.ts';

/** Firefox ignores a size above 17.8 million pixels, and other browsers stop at twice that. */
const MAX_EXTENT = 16_000_000;

/** The size of a line before any has been measured. */
const GUESS = 48;

/** The room that so many rows took. */
type Sample = [pixels: number, rows: number];

const NO_SAMPLE: Sample = [0, 0];

/** What the lines that have been measured say about those that have not. */
export class Estimate {
  /** How many rows make a line. */
  lanes = 1;
  /** The index, below `lanes`, at which lines start. It is not 0 where other items come first in the first line. */
  #phase = 0;
  /** The rows that are built now. They may still change size, as when their images load. */
  #latest = NO_SAMPLE;
  #earlier = NO_SAMPLE;
  #total = 0;

  /** The room for one row, as a share of its line. Rows that draw nothing still need some, or none would be sought. */
  get pitch(): number {
    const [pixels, rows] = this.#all;
    return rows ? Math.max(pixels / rows, 1) : GUESS / this.lanes;
  }

  /** Less than 1 where all rows together would be too long for a browser. */
  get scale(): number {
    return Math.min(MAX_EXTENT / (this.pitch * this.#total), 1);
  }

  /** The room that so many rows get. */
  extentOf(count: number): number {
    return Math.ceil(count / this.lanes) * this.lanes * this.pitch * this.scale;
  }

  /** The index of the first row in the same line. */
  lineOf(index: number): number {
    return Math.max(Math.floor((index - this.#phase) / this.lanes) * this.lanes + this.#phase, 0);
  }

  /** `isNew` is for other rows than last time. The same ones are not counted twice, which would skew the average. */
  learn(lines: Line[], { start, end, total }: Loop, isNew: boolean): void {
    this.#total = total;
    const widest = Math.max(...lines.map(({ count }) => count), 1);
    // A lone line may not be full.
    const lanes = lines.length > 1 ? widest : Math.max(widest, this.lanes);
    if (lanes !== this.lanes) [this.#phase, this.#latest, this.#earlier] = [0, NO_SAMPLE, NO_SAMPLE];
    this.lanes = lanes;
    if (start === 0 && lines.length > 1) this.#phase = lines[1].index % lanes;
    if (start === end) return;
    if (isNew) this.#earlier = this.#all;
    const pixels = lines.length ? (lines.at(-1) as Line).end - lines[0].start : 0;
    this.#latest = [pixels, lanes > 1 ? lines.length * lanes : end - start];
  }

  get #all(): Sample {
    return [this.#earlier[0] + this.#latest[0], this.#earlier[1] + this.#latest[1]];
  }
}
