import { Element } from '../../tree/element.ts';
import type { View } from '../../tree/view.ts';
import { indexesFrom, type RowWindow } from './row-window.ts';

const BATCH = 200;

/**
 * For a container that shows all its children, such as a Column. Rows are built a batch at a time, as the user scrolls
 * towards their end, and are then kept. A device builds all at once, which would freeze a page for a large source.
 */
export class Batches implements RowWindow {
  readonly anchor = undefined;
  readonly holdsPosition = false;
  readonly #loop: View;
  #limit = BATCH;
  #built = 0;
  #marker: Element | undefined;

  constructor(loop: View) {
    this.#loop = loop;
  }

  indexes(total: number): number[] {
    return indexesFrom(0, Math.min(total, this.#limit));
  }

  show(rows: ReadonlyMap<number, View>, total: number): void {
    // A new marker tells of being near even if the old one was too.
    if (rows.size !== this.#built || rows.size >= total) {
      this.#marker?.destroy();
      this.#marker = undefined;
    }
    this.#built = rows.size;
    if (rows.size < total) this.#marker ??= this.#newMarker();
    this.#loop.setChildren([...rows.values(), ...(this.#marker ? [this.#marker] : [])]);
  }

  moveAnchor(): void {}

  nodesChanged(): void {}

  #newMarker(): Element {
    const marker = new Element(this.#loop, 'More');
    const buildMore = (): void => {
      this.#limit += BATCH;
      this.#loop.invalidate();
    };
    return marker.draw(marker.translate({ args: [], onNear: [buildMore] }));
  }
}
