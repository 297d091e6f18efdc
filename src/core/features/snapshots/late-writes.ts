/**
 * A new object may still be written without its proxy: in `(doc.list ??= []).push(1)`, the push goes to the raw array.
 * A hook takes its snapshot between those two writes. A shared store looks for the second when the run ends, and this
 * does so for the objects outside one.
 */

import { difference } from '../../base/arrays.ts';
import { isSame } from '../../observe/registry.ts';
import type { Reads } from './read-deep.ts';
import { Source } from './source.ts';

/** The objects that got their first copy in this run, as they were last read. */
const due: Reads = /* @__PURE__ */ new Map();

/** Call before the new copies are kept. */
export function checkNewObjectsLater(reads: Reads): void {
  const wasEmpty = !due.size;
  for (const [source, items] of reads) {
    const { branch, observable, copy } = source;
    if (branch && !observable?.sharing && !observable?.instance && (!copy || due.has(source))) due.set(source, items);
  }
  if (wasEmpty && due.size) Promise.resolve().then(check);
}

function check(): void {
  const reads = [...due];
  due.clear();
  for (const [source, items] of reads)
    if (!source.branch?.isStale && hasChanged(source, items)) source.branch?.changed();
}

function hasChanged(source: Source, items: unknown[]): boolean {
  const before = items.map((item) => (item instanceof Source ? item.raw : item));
  try {
    return !!difference(before, source.read(), isSame);
  } catch {
    // A getter threw. The next snapshot throws that to its caller.
    return true;
  }
}
