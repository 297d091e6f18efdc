/**
 * While a write scope is open, writes to shared state are tentative: they may be rolled back. So observers are not
 * notified of them, and computed values use the temporary cache here, which each write clears.
 */

let results: Map<object, unknown> | undefined;

export function isTentative(): boolean {
  return results !== undefined;
}

/** Runs `work` in a write scope. Scopes do not nest. */
export function tentatively<T>(work: () => T): T {
  results = new Map();
  try {
    return work();
  } finally {
    results = undefined;
  }
}

/** Caches the result of `compute` under `key`, until the next write or the end of the write scope. */
export function tentativeResult(key: object, compute: () => unknown): unknown {
  if (results?.has(key)) return results.get(key);
  const result = compute();
  results?.set(key, result);
  return result;
}

export function forgetTentativeResults(): void {
  if (results?.size) results.clear();
}
