import { Element } from '../tree/element.ts';
import { View } from '../tree/view.ts';

const BATCH = 200;

/**
 * A loop that builds its items a batch at a time, as the user scrolls towards its end, and then keeps them. Building
 * all at once would never end for a list that grows whenever its last item appears.
 */
export abstract class LazyLoop extends View {
  /** How many items may be built. */
  protected limit: number = BATCH;
  #total = 0;
  #more: Element | undefined;

  override buildUpTo(index: number): void {
    const needed = Math.min(index + BATCH / 2, this.#total);
    if (needed > this.limit) this.#raiseLimit(needed);
  }

  /** `total` counts the items that are not built too. */
  protected showRows(rows: View[], total: number): void {
    const more = this.#more;
    const hasGrown = rows.length !== this.children.length - Number(more !== undefined);
    this.#total = total;
    // A new marker tells of being near even if the old one was too.
    if (hasGrown || total <= rows.length) this.#more = undefined;
    if (more !== this.#more) more?.destroy();
    if (total > rows.length) this.#more ??= this.#newMarker();
    this.setChildren(this.#more ? [...rows, this.#more] : rows);
  }

  #newMarker(): Element {
    const marker = new Element(this, 'More');
    return marker.draw(marker.translate({ args: [], onNear: [() => this.#raiseLimit(this.limit + BATCH)] }));
  }

  #raiseLimit(limit: number): void {
    this.limit = limit;
    this.invalidate();
  }
}
