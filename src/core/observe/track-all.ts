import { contentsOf } from './access.ts';
import type { Observable } from './observable.ts';
import { observableOf } from './registry.ts';
import { ANYTHING } from './signal-names.ts';

/** Counts as reading everything under `root`, for code that reads raw objects. */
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
