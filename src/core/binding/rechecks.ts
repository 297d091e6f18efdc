import { difference } from '../base/arrays.ts';
import { isSame } from '../observe/registry.ts';
import { crossingContents, type Found } from '../observe/walk.ts';

/** The objects to compare with the graph when the synchronous run ends, in order to find writes that no proxy saw. */
export class Rechecks {
  /** The raw objects that have been compared in this run. */
  readonly compared = new Set<object>();
  /** The raw objects to compare when it ends. */
  readonly due = new Set<object>();

  readonly #newlyShared: Found[] = [];

  /**
   * A new object may still be written without its proxy: in `(doc.list ??= []).push(1)`, the push goes to the raw
   * array.
   */
  noteNewlyShared(found: Found): void {
    if (found.kind !== 'opaque') this.#newlyShared.push(found);
  }

  /** A loop may pass the same large object again and again. Only the first time and the last need a comparison. */
  postponeIfCompared(raw: object): boolean {
    if (this.compared.has(raw)) this.due.add(raw);
    return this.compared.has(raw);
  }

  /** The raw objects to compare with the graph now. */
  take(): object[] {
    if (this.compared.size) this.compared.clear();
    for (const { raw, kind, contents } of this.#newlyShared) {
      if (difference(contents, crossingContents(raw, kind), isSame)) this.due.add(raw);
    }
    return [...this.due];
  }

  /** Call when the run ends. */
  forget(): void {
    this.#newlyShared.length = 0;
    if (this.compared.size) this.compared.clear();
    if (this.due.size) this.due.clear();
  }
}
