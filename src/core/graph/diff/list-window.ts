import type { List } from '../nodes.ts';
import type { Wire } from '../wire.ts';

/**
 * Another version of a list, stored as the one range in which the two differ. The range is measured from both ends,
 * which the versions have in common. That makes a push to a long list as cheap as one to a short list.
 */
export class ListWindow {
  /** How many items at the start, and at the end, are the same in both versions. */
  head: number;
  tail: number;
  /** The items of this version between the head and the tail. */
  elementIds: number[] = [];
  values: Wire[] = [];

  constructor(list: List, at: number) {
    this.head = at;
    this.tail = list.length - at;
  }

  /** Widens the range until no more than `head` and `tail` items are left outside it. */
  widen(list: List, head: number, tail: number): void {
    if (head < this.head) {
      // Growing at the front copies the range, so it grows by at least its own size to keep copies rare.
      const start = Math.max(0, Math.min(head, this.head - this.elementIds.length));
      this.elementIds = list.elementIds.slice(start, this.head).concat(this.elementIds);
      this.values = list.values.slice(start, this.head).concat(this.values);
      this.head = start;
    }
    for (; this.tail > tail; this.tail--) {
      this.elementIds.push(list.elementIds[list.length - this.tail]);
      this.values.push(list.values[list.length - this.tail]);
    }
  }

  /** What the list itself has in the range. */
  counterpartIn(list: List): { elementIds: number[]; values: Wire[] } {
    const end = list.length - this.tail;
    return { elementIds: list.elementIds.slice(this.head, end), values: list.values.slice(this.head, end) };
  }
}
