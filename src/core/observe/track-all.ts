import { contentsOf } from './access.ts';
import type { Observable } from './observable.ts';
import { observableOf } from './registry.ts';
import { ANYTHING } from './signal-names.ts';

/** Tracks everything under `root` as read. It is for code that uses raw objects, whose reads no proxy sees. */
export function trackAllUnder(root: Observable): void {
  const reached = new Set([root]);
  for (const observable of reached) {
    observable.track(ANYTHING);
    for (const item of contentsOf(observable.raw, observable.kind)) {
      const child = observableOf(item);
      if (child) reached.add(child);
    }
  }
}
