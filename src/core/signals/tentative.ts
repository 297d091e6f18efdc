/**
 * A transaction's function runs tentatively: what it does to shared state is taken back until the hub accepts it. So
 * nobody is told of those writes, and what is computed from them is kept only until the next.
 */

let results: Map<object, unknown> | undefined;

export function isTentative(): boolean {
  return results !== undefined;
}

export function tentatively<T>(work: () => T): T {
  results = new Map();
  try {
    return work();
  } finally {
    results = undefined;
  }
}

export function tentativeResult(key: object, compute: () => unknown): unknown {
  if (results?.has(key)) return results.get(key);
  const result = compute();
  results?.set(key, result);
  return result;
}

export function forgetTentativeResults(): void {
  if (results?.size) results.clear();
}
