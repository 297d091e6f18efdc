/**
 * A transaction's function runs tentatively: what it does to shared state is taken back until the hub accepts it. So
 * nobody is told of those writes, and nothing may cache what it reads.
 */

let tentative = false;

export function isTentative(): boolean {
  return tentative;
}

export function tentatively<T>(work: () => T): T {
  tentative = true;
  try {
    return work();
  } finally {
    tentative = false;
  }
}
