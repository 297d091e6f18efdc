import type { List } from '../nodes.ts';
import type { Wire } from '../wire.ts';

/**
 * Another version of a list, which differs from it only inside one range. The range is measured from both ends,
 * since those are what the two versions have in common. A push to a long list so costs as little as to a short one.
 */
export class ListWindow {
  /** How many items at the start, and at the end, are the same in both versions. */
  head: number;
  tail: number;
  /** What this version has between them. */
  elementIds: number[] = [];
  values: Wire[] = [];

  constructor(list: List, at: number) {
    this.head = at;
    this.tail = list.length - at;
  }

  /** Widens the range until no more than `head` and `tail` items are left outside it. */
  widen(list: List, head: number, tail: number): void {
    if (head < this.head) {
      // Growing at the front copies the range, so it at least doubles.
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
