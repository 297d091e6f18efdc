import { type Difference, difference } from '../../base/arrays.ts';
import type { List } from '../nodes.ts';
import type { Wire } from '../wire.ts';

/** A range of the list, with the items that the other version has in its place. */
export interface ListWindow extends Difference<Wire> {
  elementIds: number[];
}

/** From `start` on, the list has `items` where the other version has `gone`. */
export interface ListChange {
  start: number;
  gone: Wire[];
  items: Wire[];
}

/**
 * Another version of a list, stored as the ranges in which the two may differ. So a few edits to a long list are as
 * cheap as those to a short one, however far apart they are. Either version may be edited, within the window that
 * `cover` last returned.
 */
export class ListWindows {
  /** In the list's order. They never overlap. */
  readonly all: ListWindow[] = [];
  /** The index of the window that `cover` last returned, and the list's length at the time. */
  #latest = 0;
  #length = 0;

  /** Returns a window that includes the list's items from `start` to `end`. */
  cover(list: List, start: number, end: number): ListWindow {
    this.#follow(list);
    const { all } = this;
    // Each edit walks the windows. To keep them few, the more there are, the further one grows to take in an edit.
    const reach = 16 * all.length;
    let n = 0;
    let previousEnd = 0;
    for (; all[n] && all[n].start + all[n].count + reach < start; n++) previousEnd = all[n].start + all[n].count;
    const near = all[n]?.start <= end + reach && all[n];
    if (!near || start < near.start) {
      if (near) {
        // Growing at the front copies a window, so it grows by at least its own size to keep copies rare.
        start = Math.max(previousEnd, Math.min(start, near.start - near.items.length));
        end = Math.max(end, near.start);
      }
      all.splice(n, 0, { start, count: 0, elementIds: [], items: [] });
    }
    const window = all[n];
    this.#latest = n;
    for (let at = window.start + window.count; at <= end; at = window.start + window.count) {
      if (all[n + 1]?.start === at) {
        const [next] = all.splice(n + 1, 1);
        window.elementIds = window.elementIds.concat(next.elementIds);
        window.items = window.items.concat(next.items);
        window.count += next.count;
      } else if (at < end) {
        window.elementIds.push(list.elementIds[at]);
        window.items.push(list.values[at]);
        window.count++;
      } else break;
    }
    return window;
  }

  /** Where the list's values differ from the other version's, in order. */
  changesIn(list: List): ListChange[] {
    this.#follow(list);
    return this.all.flatMap(({ start, count, items }) => {
      const changed = difference(items, list.values.slice(start, start + count));
      if (!changed) return [];
      const gone = items.slice(changed.start, changed.start + changed.count);
      return { start: start + changed.start, gone, items: changed.items };
    });
  }

  /** If the list's length has changed, that happened in the latest window, and has shifted those after it. */
  #follow({ length }: List): void {
    for (const [n, window] of this.all.entries()) {
      if (n === this.#latest) window.count += length - this.#length;
      if (n > this.#latest) window.start += length - this.#length;
    }
    this.#length = length;
  }
}
